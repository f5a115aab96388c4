:- module(lists, [member/2, memberchk/2, append/3, select/3, reverse/2, nth0/3, nth1/3, last/2]).

% The list predicates that most programs use. The helpers take a list apart one cell ahead, so
% that no clause is left to try at its last element.

member(X, [First|Rest]) :- member_from(Rest, First, X).

member_from(_, X, X).
member_from([Next|Rest], _, X) :- member_from(Rest, Next, X).

% A woken goal may still refuse the element that '$first_match' stops at.
memberchk(X, List) :-
    '$first_match'(X, List, [Match|Rest]),
    (   X = Match
    ->  true
    ;   memberchk(X, Rest)
    ).

append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

select(X, [First|Rest], Others) :- select_from(Rest, First, X, Others).

select_from(Rest, X, X, Rest).
select_from([Next|Rest], Passed, X, [Passed|Others]) :- select_from(Rest, Next, X, Others).

reverse(List, Reversed) :-
    (   '$reversed'(List, Known)
    ->  Reversed = Known
    ;   same_length(List, Reversed),
        '$reversed'(List, Reversed)
    ).

nth0(Index, List, X) :- nth(Index, 0, List, X).

nth1(Index, List, X) :- nth(Index, 1, List, X).

nth(Index, Base, List, X) :-
    (   var(Index)
    ->  List = [First|Rest],
        numbered(Rest, First, Base, Index, X)
    ;   '$list_from'(Index, Base, List, [X|_])
    ).

numbered(_, X, Index, Index, X).
numbered([Next|Rest], _, Here, Index, X) :-
    There is Here + 1,
    numbered(Rest, Next, There, Index, X).

last([First|Rest], Last) :- last_from(Rest, First, Last).

last_from([], Last, Last).
last_from([Next|Rest], _, Last) :- last_from(Rest, Next, Last).
