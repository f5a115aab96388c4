% Three classic puzzles: the zebra, SEND + MORE = MONEY, and a 4x4 sudoku.

:- use_module(library(lists)).
:- use_module(library(apply)).

right_of(X, Y, Street) :- nextto(Y, X, Street).
next_to(X, Y, Street) :- right_of(X, Y, Street) ; right_of(Y, X, Street).

zebra(Street) :-
    length(Street, 5),
    Street = [h(_, norwegian, _, _, _)|_],
    nth1(3, Street, h(_, _, _, milk, _)),
    next_to(h(_, norwegian, _, _, _), h(blue, _, _, _, _), Street),
    right_of(h(green, _, _, coffee, _), h(ivory, _, _, _, _), Street),
    maplist({Street}/[House]>>member(House, Street),
            [ h(red, english, _, _, _), h(_, spanish, dog, _, _), h(_, ukrainian, _, tea, _),
              h(_, _, snails, _, 'Old Gold'), h(yellow, _, _, _, 'Kools'),
              h(_, _, _, juice, 'Lucky Strike'), h(_, japanese, _, _, 'Parliament') ]),
    next_to(h(_, _, _, _, 'Chesterfield'), h(_, _, fox, _, _), Street),
    next_to(h(_, _, _, _, 'Kools'), h(_, _, horse, _, _), Street),
    memberchk(h(_, _, zebra, _, _), Street),
    memberchk(h(_, _, _, water, _), Street).

column(A, B, Sum, CarryIn, CarryOut, Free0, Free) :-
    digit(A, Free0, Free1),
    digit(B, Free1, Free2),
    Total is A + B + CarryIn,
    divmod(Total, 10, CarryOut, Digit),
    (   var(Sum)
    ->  selectchk(Digit, Free2, Free), Sum = Digit
    ;   Sum =:= Digit, Free = Free2
    ).

digit(D, Free, Free) :- nonvar(D), !.
digit(D, Free0, Free) :- select(D, Free0, Free).

money([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    M = 1,
    numlist(0, 9, All),
    subtract(All, [M], Free0),
    column(D, E, Y, 0, C1, Free0, Free1),
    column(N, R, E, C1, C2, Free1, Free2),
    column(E, O, N, C2, C3, Free2, Free3),
    column(S, M, O, C3, M, Free3, _).

all_dif([]).
all_dif([X|Xs]) :- maplist(dif(X), Xs), all_dif(Xs).

transpose([[]|_], []) :- !.
transpose(Rows, [Column|Columns]) :-
    maplist([[H|T], H, T]>>true, Rows, Column, Rests),
    transpose(Rests, Columns).

sudoku(Rows) :-
    Rows = [[A,B,C,D], [E,F,G,H], [I,J,K,L], [M,N,O,P]],
    transpose(Rows, Columns),
    append([Rows, Columns, [[A,B,E,F], [C,D,G,H], [I,J,M,N], [K,L,O,P]]], Groups),
    maplist(all_dif, Groups),
    term_variables(Rows, Cells),
    maplist(between(1, 4), Cells).

main :-
    once(zebra(Street)),
    forall(nth1(I, Street, House),
           ( House =.. [_|Facts],
             format("~d. ~w~t~12|~w~t~24|~w~t~32|~w~t~40|~q~n", [I|Facts]) )),
    forall(money(A + B = C),
           ( maplist([Digits, Atom]>>atomic_list_concat(Digits, Atom), [A, B, C], Atoms),
             format("~t~a~7|~n+~t~a~7|~n~`-t~7|~n~t~a~7|~n", Atoms) )),
    Grid = [[1,_,_,_], [_,_,3,_], [_,4,_,_], [_,_,_,2]],
    aggregate_all(count, sudoku(Grid), Count),
    format("~d solution~a~n", [Count, '(s)']),
    sudoku(Grid),
    maplist(portray_clause, Grid).
