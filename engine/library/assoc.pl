:- module(assoc, [
    empty_assoc/1, get_assoc/3, put_assoc/4, list_to_assoc/2, ord_list_to_assoc/2,
    assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2,
    del_assoc/4, del_min_assoc/4, del_max_assoc/4
]).

% AVL trees, in SWI-Prolog's form: `t`, or t(Key, Value, Lean, Left, Right), where Lean is `<` if
% Left is the taller side, `>` if Right is, and `-` otherwise.

empty_assoc(t).

get_assoc(Key, Tree, Value) :- '$assoc_value'(Key, Tree, Value).

put_assoc(Key, Tree, Value, New) :-
    '$must_be_assoc'(Tree),
    put(Tree, Key, Value, Result, _),
    New = Result.

% The last argument of put/5, remove/5 and their helpers says whether the height has changed.
put(t, Key, Value, t(Key, Value, -, t, t), changed).
put(t(K, V, Lean, L, R), Key, Value, New, Height) :-
    compare(Side, Key, K),
    put_on(Side, K, V, Lean, L, R, Key, Value, New, Height).

put_on(=, K, _, Lean, L, R, _, Value, t(K, Value, Lean, L, R), same).
put_on(<, K, V, Lean, L, R, Key, Value, New, Height) :-
    put(L, Key, Value, Left, Below),
    grown(Below, <, t(K, V, Lean, Left, R), New, Height).
put_on(>, K, V, Lean, L, R, Key, Value, New, Height) :-
    put(R, Key, Value, Right, Below),
    grown(Below, >, t(K, V, Lean, L, Right), New, Height).

grown(same, _, Tree, Tree, same).
grown(changed, Side, Tree, New, Height) :-
    tipped(Side, Tree, New),
    (   arg(3, New, -)
    ->  Height = same
    ;   Height = changed
    ).

shrunk(same, _, Tree, Tree, same).
shrunk(changed, OtherSide, Tree, New, Height) :-
    tipped(OtherSide, Tree, New),
    (   arg(3, New, -)
    ->  Height = changed
    ;   Height = same
    ).

% Side has gained a level on the other side.
tipped(Side, t(K, V, Lean, L, R), New) :-
    (   Lean == (-)
    ->  New = t(K, V, Side, L, R)
    ;   Lean \== Side
    ->  New = t(K, V, -, L, R)
    ;   Side == (<)
    ->  raise_left(L, K, V, R, New)
    ;   raise_right(R, K, V, L, New)
    ).

raise_left(t(J, U, <, A, B), K, V, C, t(J, U, -, A, t(K, V, -, B, C))).
raise_left(t(J, U, -, A, B), K, V, C, t(J, U, >, A, t(K, V, <, B, C))).
raise_left(t(I, T, >, A, t(J, U, Lean, B, C)), K, V, D, t(J, U, -, t(I, T, P, A, B), t(K, V, Q, C, D))) :-
    leans_below(Lean, P, Q).

raise_right(t(J, U, >, B, C), I, T, A, t(J, U, -, t(I, T, -, A, B), C)).
raise_right(t(J, U, -, B, C), I, T, A, t(J, U, <, t(I, T, >, A, B), C)).
raise_right(t(K, V, <, t(J, U, Lean, B, C), D), I, T, A, t(J, U, -, t(I, T, P, A, B), t(K, V, Q, C, D))) :-
    leans_below(Lean, P, Q).

% A node that rises two levels shares its subtrees between its two new children.
leans_below(<, -, >).
leans_below(-, -, -).
leans_below(>, <, -).

del_assoc(Key, Tree, Value, New) :-
    remove(Tree, Key, Value, Result, _),
    New = Result.

remove(t(K, V, Lean, L, R), Key, Value, New, Height) :-
    compare(Side, Key, K),
    remove_on(Side, K, V, Lean, L, R, Key, Value, New, Height).

remove_on(<, K, V, Lean, L, R, Key, Value, New, Height) :-
    remove(L, Key, Value, Left, Below),
    shrunk(Below, >, t(K, V, Lean, Left, R), New, Height).
remove_on(>, K, V, Lean, L, R, Key, Value, New, Height) :-
    remove(R, Key, Value, Right, Below),
    shrunk(Below, <, t(K, V, Lean, L, Right), New, Height).
remove_on(=, _, Value, Lean, L, R, _, Value, New, Height) :-
    (   L == t
    ->  New = R,
        Height = changed
    ;   R == t
    ->  New = L,
        Height = changed
    ;   Lean == (>)
    ->  remove_min(R, K, V, Right, Below),
        shrunk(Below, <, t(K, V, Lean, L, Right), New, Height)
    ;   remove_max(L, K, V, Left, Below),
        shrunk(Below, >, t(K, V, Lean, Left, R), New, Height)
    ).

del_min_assoc(Tree, Key, Value, New) :-
    remove_min(Tree, Key, Value, Result, _),
    New = Result.

remove_min(t(K, V, Lean, L, R), Key, Value, New, Height) :-
    (   L == t
    ->  Key-Value-New-Height = K-V-R-changed
    ;   remove_min(L, Key, Value, Left, Below),
        shrunk(Below, >, t(K, V, Lean, Left, R), New, Height)
    ).

del_max_assoc(Tree, Key, Value, New) :-
    remove_max(Tree, Key, Value, Result, _),
    New = Result.

remove_max(t(K, V, Lean, L, R), Key, Value, New, Height) :-
    (   R == t
    ->  Key-Value-New-Height = K-V-L-changed
    ;   remove_max(R, Key, Value, Right, Below),
        shrunk(Below, <, t(K, V, Lean, L, Right), New, Height)
    ).

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    (   '$balanced_assoc'(Sorted, Built)
    ->  Tree = Built
    ;   domain_error(unique_key_pairs, Pairs)
    ).

ord_list_to_assoc(Pairs, Tree) :-
    (   '$balanced_assoc'(Pairs, Built)
    ->  Tree = Built
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

assoc_to_list(Tree, Pairs) :-
    '$must_be_assoc'(Tree),
    in_order(Tree, Pairs, []).

in_order(t, Pairs, Pairs).
in_order(t(K, V, _, L, R), Pairs, Tail) :-
    in_order(L, Pairs, [K-V|Later]),
    in_order(R, Later, Tail).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
