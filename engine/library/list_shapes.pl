:- module(list_shapes, [
    append/2, prefix/2, selectchk/3, select/4, selectchk/4, nextto/3, nth0/4, nth1/4,
    same_length/2, proper_length/2, permutation/2, flatten/2, clumped/2
]).

% The part of library(lists) that cuts lists up and rearranges them.

append(Lists, Whole) :-
    '$must_be_list'(Lists),
    joined(Lists, Whole).

joined([], []).
joined([List|Lists], Whole) :-
    append(List, Rest, Whole),
    joined(Lists, Rest).

prefix(Front, Whole) :- append(Front, _, Whole).

selectchk(X, List, Others) :- select(X, List, Found), !, Others = Found.

select(Old, [First|Rest], New, Changed) :- replace_from(Rest, First, Old, New, Changed).

replace_from(Rest, Old, Old, New, [New|Rest]).
replace_from([Next|Rest], Passed, Old, New, [Passed|Changed]) :-
    replace_from(Rest, Next, Old, New, Changed).

selectchk(Old, List, New, Changed) :- select(Old, List, New, Changed), !.

nextto(X, Y, [First, Second|Rest]) :- neighbours(Rest, First, Second, X, Y).

neighbours(_, X, Y, X, Y).
neighbours([Third|Rest], _, Second, X, Y) :- neighbours(Rest, Second, Third, X, Y).

nth0(Index, List, X, Others) :- take(Index, 0, nonneg, List, X, Others).

nth1(Index, List, X, Others) :- take(Index, 1, positive_integer, List, X, Others).

take(Index, Base, Type, List, X, Others) :-
    (   var(Index)
    ->  List = [First|Rest],
        take_any(Rest, First, Base, Index, X, Others)
    ;   integer(Index), Index >= Base
    ->  take_at(Base, Index, List, X, Others)
    ;   must_be(Type, Index)
    ).

take_any(Rest, X, Index, Index, X, Rest).
take_any([Next|Rest], Passed, Here, Index, X, [Passed|Others]) :-
    There is Here + 1,
    take_any(Rest, Next, There, Index, X, Others).

take_at(Here, Index, [First|Rest], X, Others) :-
    (   Here == Index
    ->  X = First,
        Others = Rest
    ;   Others = [First|Later],
        There is Here + 1,
        take_at(There, Index, Rest, X, Later)
    ).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

proper_length(List, Length) :- is_list(List), length(List, Length).

permutation(List, Permuted) :-
    '$must_be_list_or_partial'(List),
    '$must_be_list_or_partial'(Permuted),
    same_length(List, Permuted),
    picked(Permuted, List).

picked([], []).
picked([X|Xs], Pool) :-
    select(X, Pool, Left),
    picked(Xs, Left).

flatten(Nested, Flat) :- '$flattened'(Nested, Flat).

clumped([], []).
clumped([X|Xs], [X-Count|Counts]) :-
    run(Xs, X, 1, Count, Rest),
    clumped(Rest, Counts).

run(List, X, Seen, Count, Rest) :-
    (   List = [Y|Ys], Y == X
    ->  More is Seen + 1,
        run(Ys, X, More, Count, Rest)
    ;   Count = Seen,
        Rest = List
    ).
