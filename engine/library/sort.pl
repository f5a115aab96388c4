:- module(sort, [predsort/3]).

% A merge sort that halves the list, so that the program's comparison sees the pairs that it sees
% on SWI-Prolog, in the same order. Of two elements that compare equal, the first stays.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    (   Length == 0
    ->  Sorted = []
    ;   sort_front(Length, Compare, List, _, Result)
    ->  Sorted = Result
    ).

sort_front(1, _, [X|Rest], Rest, [X]) :- !.
sort_front(Length, Compare, List, Rest, Sorted) :-
    Front is Length // 2,
    Back is Length - Front,
    sort_front(Front, Compare, List, Middle, Left),
    sort_front(Back, Compare, Middle, Rest, Right),
    merged(Left, Right, Compare, Sorted).

merged([], Right, _, Right).
merged([X|Xs], Right, Compare, Sorted) :- merged_with(Right, X, Xs, Compare, Sorted).

merged_with([], X, Xs, _, [X|Xs]).
merged_with([Y|Ys], X, Xs, Compare, Sorted) :-
    call(Compare, Order, X, Y),
    ordered(Order, X, Xs, Y, Ys, Compare, Sorted).

ordered(<, X, Xs, Y, Ys, Compare, [X|Sorted]) :- merged(Xs, [Y|Ys], Compare, Sorted).
ordered(=, X, Xs, _, Ys, Compare, [X|Sorted]) :- merged(Xs, Ys, Compare, Sorted).
ordered(>, X, Xs, Y, Ys, Compare, [Y|Sorted]) :- merged_with(Ys, X, Xs, Compare, Sorted).
