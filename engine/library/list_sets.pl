:- module(list_sets, [delete/3, subtract/3, intersection/3, union/3, subset/2, list_to_set/2, is_set/1]).

% The part of library(lists) that treats unordered lists as sets.

delete([], _, []).
delete([X|Xs], Unwanted, Kept) :-
    (   X \= Unwanted
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    delete(Xs, Unwanted, Rest).

subtract(Set, Unwanted, Kept) :-
    '$must_be_list'(Set),
    outside(Set, Unwanted, Kept, []).

union(Left, Right, Union) :-
    '$must_be_list'(Left),
    outside(Left, Right, Union, Right).

outside([], _, Tail, Tail).
outside([X|Xs], Set, Kept, Tail) :-
    (   memberchk(X, Set)
    ->  Kept = Rest
    ;   Kept = [X|Rest]
    ),
    outside(Xs, Set, Rest, Tail).

intersection(Left, Right, Common) :-
    '$must_be_list'(Left),
    inside(Left, Right, Common).

inside([], _, []).
inside([X|Xs], Set, Kept) :-
    (   memberchk(X, Set)
    ->  Kept = [X|Rest]
    ;   Kept = Rest
    ),
    inside(Xs, Set, Rest).

subset(Part, Set) :-
    '$must_be_list'(Part),
    all_inside(Part, Set).

all_inside([], _).
all_inside([X|Xs], Set) :-
    memberchk(X, Set),
    all_inside(Xs, Set).

% Sorting by element keeps the first of each; sorting by place restores their order.
list_to_set(List, Set) :-
    '$must_be_list'(List),
    length(List, Length),
    (   Length == 0
    ->  Set = []
    ;   numlist(1, Length, Places),
        pairs_keys_values(Placed, Places, List),
        sort(2, @<, Placed, Firsts),
        keysort(Firsts, InOrder),
        pairs_values(InOrder, Set)
    ).

is_set(List) :-
    is_list(List),
    sort(List, Distinct),
    same_length(List, Distinct).
