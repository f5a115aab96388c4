% Every way to place N queens.

main(N) :- queens(N, _), fail.
main(_).

queens(N, Queens) :-
    rows(1, N, Rows),
    place(Rows, [], Queens).

rows(N, N, [N]).
rows(Row, N, [Row|Rows]) :-
    Row < N,
    Next is Row + 1,
    rows(Next, N, Rows).

place([], Queens, Queens).
place([Row|Rows], Placed, Queens) :-
    take(Queen, [Row|Rows], Left),
    safe(Placed, Queen, 1),
    place(Left, [Queen|Placed], Queens).

take(X, [X|Xs], Xs).
take(X, [Y|Ys], [Y|Zs]) :- take(X, Ys, Zs).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Further is Distance + 1,
    safe(Others, Queen, Further).
