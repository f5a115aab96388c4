% Naive reverse of a list of 30, Times over.

main(Times) :- between(1, Times, _), once_more, fail.
main(_).

once_more :-
    reverse_naively([1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,
                     21,22,23,24,25,26,27,28,29,30], _).

reverse_naively([], []).
reverse_naively([X|Xs], Reversed) :-
    reverse_naively(Xs, Rest),
    join(Rest, [X], Reversed).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
