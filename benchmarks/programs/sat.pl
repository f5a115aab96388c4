% For the solver of examples/sat_catch.pl: N+1 pigeons do not fit into N holes.

main(N) :- pigeons(N, Formula), solve(Formula), fail.
main(_).

pigeons(Holes, Formula) :-
    Pigeons is Holes + 1,
    grid(Pigeons, Holes, Rows),
    formula(Rows, [], Formula).

grid(0, _, []).
grid(Pigeons, Holes, [Row|Rows]) :-
    Pigeons > 0,
    row(Holes, Row),
    Fewer is Pigeons - 1,
    grid(Fewer, Holes, Rows).

row(0, []).
row(Holes, [true-_|Row]) :- Holes > 0, Fewer is Holes - 1, row(Fewer, Row).

% Each pigeon sits somewhere, and not with an earlier one.
formula([], _, []).
formula([Row|Rows], Earlier, [Row|Formula]) :-
    apart_from_all(Earlier, Row, Formula, Rest),
    formula(Rows, [Row|Earlier], Rest).

apart_from_all([], _, Rest, Rest).
apart_from_all([Other|Others], Row, Formula, Rest) :-
    apart(Other, Row, Formula, Middle),
    apart_from_all(Others, Row, Middle, Rest).

apart([], [], Rest, Rest).
apart([_-X|Xs], [_-Y|Ys], [[false-X, false-Y]|Formula], Rest) :- apart(Xs, Ys, Formula, Rest).
