:- module(apply, [
    maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7,
    include/3, exclude/3, partition/4, partition/5, convlist/3, apply/2
]).

% The part of library(apply) that maps and filters.

maplist(_, []).
maplist(Goal, [A|As]) :-
    call(Goal, A),
    maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :-
    call(Goal, A, B),
    maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :-
    call(Goal, A, B, C),
    maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :-
    call(Goal, A, B, C, D),
    maplist(Goal, As, Bs, Cs, Ds).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :-
    call(Goal, A, B, C, D, E),
    maplist(Goal, As, Bs, Cs, Ds, Es).

maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

include(_, [], []).
include(Test, [X|Xs], Kept) :-
    (   call(Test, X)
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    include(Test, Xs, Rest).

exclude(_, [], []).
exclude(Test, [X|Xs], Kept) :-
    (   call(Test, X)
    ->  Kept = Rest
    ;   Kept = [X|Rest]
    ),
    exclude(Test, Xs, Rest).

partition(_, [], [], []).
partition(Test, [X|Xs], Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|Rest],
        partition(Test, Xs, Rest, Failed)
    ;   Failed = [X|Rest],
        partition(Test, Xs, Passed, Rest)
    ).

partition(_, [], [], [], []).
partition(Compare, [X|Xs], Below, Equal, Above) :-
    call(Compare, X, Order),
    (   Order = (<)
    ->  Below = [X|Rest],
        partition(Compare, Xs, Rest, Equal, Above)
    ;   Order = (=)
    ->  Equal = [X|Rest],
        partition(Compare, Xs, Below, Rest, Above)
    ;   Order = (>)
    ->  Above = [X|Rest],
        partition(Compare, Xs, Below, Equal, Rest)
    ;   must_be(oneof([<, =, >]), Order)
    ).

convlist(_, [], []).
convlist(Goal, [X|Xs], Converted) :-
    (   call(Goal, X, Y)
    ->  Converted = [Y|Rest]
    ;   Converted = Rest
    ),
    convlist(Goal, Xs, Rest).

apply(Closure, Arguments) :-
    '$must_be_list'(Arguments),
    Goal =.. [call, Closure|Arguments],
    call(Goal).
