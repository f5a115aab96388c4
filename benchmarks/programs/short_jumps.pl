% The audit's worst case: a jump every few events, each of which skips next to nothing.

main(N) :- between(1, N, _), catch(dead_end, back, fail).
main(_).

dead_end :- side(Side), Side = left, throw(back).

side(left).
side(right).
