:- module(ordsets, [
    is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_seteq/2, ord_memberchk/2,
    ord_add_element/3, ord_del_element/3, ord_selectchk/3, ord_subset/2, ord_disjoint/2,
    ord_intersect/2, ord_intersect/3, ord_intersection/2, ord_intersection/3, ord_intersection/4,
    ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4
]).

% Sets as lists in the standard order, without duplicates.
%
% '$ord_merge'(Left, Right, Parts, Set) walks two sets once, and keeps the Parts that it names:
% `l` for what only Left has, `b` for what both have, `r` for what only Right has.

is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(Left, Right) :- Left == Right.

ord_memberchk(X, Set) :- '$ord_merge'([X], Set, b, [_]).

ord_add_element(Set, X, Larger) :- '$ord_merge'(Set, [X], lbr, Larger).

ord_del_element(Set, X, Smaller) :- '$ord_merge'(Set, [X], l, Smaller).

ord_selectchk(X, Set, Others) :-
    (   var(Set)
    ->  \+ ord_memberchk(X, Others),
        ord_add_element(Others, X, Set)
    ;   ord_memberchk(X, Set),
        ord_del_element(Set, X, Others)
    ).

ord_subset(Part, Set) :- '$ord_merge'(Part, Set, l, []).

ord_disjoint(Left, Right) :- '$ord_merge'(Left, Right, b, []).

ord_intersect(Left, Right) :- '$ord_merge'(Left, Right, b, [_|_]).

ord_intersect(Left, Right, Common) :- '$ord_merge'(Left, Right, b, Common).

ord_intersection([Set|Sets], Common) :- common(Sets, Set, Common).

common([], Common, Common).
common([Set|Sets], SoFar, Common) :-
    '$ord_merge'(SoFar, Set, b, Next),
    common(Sets, Next, Common).

ord_intersection(Left, Right, Common) :- '$ord_merge'(Left, Right, b, Common).

ord_intersection(Left, Right, Common, OnlyRight) :-
    '$ord_merge'(Left, Right, b, Common),
    '$ord_merge'(Left, Right, r, OnlyRight).

ord_subtract(Set, Unwanted, Kept) :- '$ord_merge'(Set, Unwanted, l, Kept).

ord_symdiff(Left, Right, Either) :- '$ord_merge'(Left, Right, lr, Either).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union(Left, Right, Union) :- '$ord_merge'(Left, Right, lbr, Union).

ord_union(Left, Right, Union, OnlyRight) :-
    '$ord_merge'(Left, Right, lbr, Union),
    '$ord_merge'(Left, Right, r, OnlyRight).
