:- module(folds, [foldl/4, foldl/5, foldl/6, foldl/7, scanl/4, scanl/5, scanl/6, scanl/7]).

% The part of library(apply) that carries a state along lists.

foldl(_, [], State, State).
foldl(Goal, [A|As], State, Final) :-
    call(Goal, A, State, Next),
    foldl(Goal, As, Next, Final).

foldl(_, [], [], State, State).
foldl(Goal, [A|As], [B|Bs], State, Final) :-
    call(Goal, A, B, State, Next),
    foldl(Goal, As, Bs, Next, Final).

foldl(_, [], [], [], State, State).
foldl(Goal, [A|As], [B|Bs], [C|Cs], State, Final) :-
    call(Goal, A, B, C, State, Next),
    foldl(Goal, As, Bs, Cs, Next, Final).

foldl(_, [], [], [], [], State, State).
foldl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], State, Final) :-
    call(Goal, A, B, C, D, State, Next),
    foldl(Goal, As, Bs, Cs, Ds, Next, Final).

scanl(_, [], State, [State]).
scanl(Goal, [A|As], State, [State, Next|Later]) :-
    call(Goal, A, State, Next),
    scanl(Goal, As, Next, [Next|Later]).

scanl(_, [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], State, [State, Next|Later]) :-
    call(Goal, A, B, State, Next),
    scanl(Goal, As, Bs, Next, [Next|Later]).

scanl(_, [], [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], State, [State, Next|Later]) :-
    call(Goal, A, B, C, State, Next),
    scanl(Goal, As, Bs, Cs, Next, [Next|Later]).

scanl(_, [], [], [], [], State, [State]).
scanl(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], State, [State, Next|Later]) :-
    call(Goal, A, B, C, D, State, Next),
    scanl(Goal, As, Bs, Cs, Ds, Next, [Next|Later]).
