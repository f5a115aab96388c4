:- module(assoc_walks, [
    gen_assoc/3, get_assoc/5, map_assoc/2, map_assoc/3, min_assoc/3, max_assoc/3, is_assoc/1
]).

% The part of library(assoc) that never changes a tree's shape.

gen_assoc(Key, Tree, Value) :-
    (   ground(Key)
    ->  get_assoc(Key, Tree, Value)
    ;   assoc_to_list(Tree, Pairs),
        member(Key-Value, Pairs)
    ).

get_assoc(Key, Tree, Old, Changed, New) :-
    get_assoc(Key, Tree, Old),
    put_assoc(Key, Tree, New, Changed).

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), maplist(Goal, Values).

map_assoc(Goal, Tree, Mapped) :-
    '$must_be_assoc'(Tree),
    mapped(Tree, Goal, Mapped).

mapped(t, _, t).
mapped(t(K, V, Lean, L, R), Goal, t(K, W, Lean, Left, Right)) :-
    mapped(L, Goal, Left),
    call(Goal, V, W),
    mapped(R, Goal, Right).

min_assoc(t(K, V, _, L, _), Key, Value) :-
    (   L == t
    ->  Key-Value = K-V
    ;   min_assoc(L, Key, Value)
    ).

max_assoc(t(K, V, _, _, R), Key, Value) :-
    (   R == t
    ->  Key-Value = K-V
    ;   max_assoc(R, Key, Value)
    ).

is_assoc(Tree) :-
    acyclic_term(Tree),
    height(Tree, _),
    assoc_to_keys(Tree, Keys),
    is_ordset(Keys).

% Fails unless every node leans as it says.
height(Tree, Height) :-
    nonvar(Tree),
    (   Tree == t
    ->  Height = 0
    ;   Tree = t(_, _, Lean, L, R),
        height(L, Left),
        height(R, Right),
        Excess is Right - Left,
        lean(Excess, Expected),
        Lean == Expected,
        Height is max(Left, Right) + 1
    ).

lean(-1, <).
lean(0, -).
lean(1, >).
