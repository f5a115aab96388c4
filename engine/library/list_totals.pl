:- module(list_totals, [
    sum_list/2, sumlist/2, max_list/2, min_list/2,
    max_member/2, min_member/2, max_member/3, min_member/3
]).

% The part of library(lists) that reduces a list to one value.

sum_list(Numbers, Sum) :-
    (   '$sum_of_integers'(Numbers, Known)
    ->  Sum = Known
    ;   add(Numbers, 0, Sum)
    ).

sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

add([], Sum, Sum).
add([X|Xs], SoFar, Sum) :-
    Next is SoFar + X,
    add(Xs, Next, Sum).

max_list([X|Xs], Max) :- highest(Xs, X, Max).

highest([], Max, Max).
highest([X|Xs], SoFar, Max) :-
    Next is max(SoFar, X),
    highest(Xs, Next, Max).

min_list([X|Xs], Min) :- lowest(Xs, X, Min).

lowest([], Min, Min).
lowest([X|Xs], SoFar, Min) :-
    Next is min(SoFar, X),
    lowest(Xs, Next, Min).

max_member(Max, [X|Xs]) :- extreme(Xs, >, X, Max).

min_member(Min, [X|Xs]) :- extreme(Xs, <, X, Min).

extreme([], _, Best, Best).
extreme([X|Xs], Order, SoFar, Best) :-
    (   compare(Order, X, SoFar)
    ->  extreme(Xs, Order, X, Best)
    ;   extreme(Xs, Order, SoFar, Best)
    ).

max_member(NotAbove, Max, [X|Xs]) :- greatest(Xs, NotAbove, X, Max).

greatest([], _, Max, Max).
greatest([X|Xs], NotAbove, SoFar, Max) :-
    (   call(NotAbove, X, SoFar)
    ->  greatest(Xs, NotAbove, SoFar, Max)
    ;   greatest(Xs, NotAbove, X, Max)
    ).

min_member(NotAbove, Min, [X|Xs]) :- least(Xs, NotAbove, X, Min).

least([], _, Min, Min).
least([X|Xs], NotAbove, SoFar, Min) :-
    (   call(NotAbove, SoFar, X)
    ->  least(Xs, NotAbove, SoFar, Min)
    ;   least(Xs, NotAbove, X, Min)
    ).
