:- module(nb_set, [
    empty_nb_set/1, add_nb_set/2, add_nb_set/3, gen_nb_set/2, size_nb_set/2, nb_set_to_list/2
]).

% Sets that outlast backtracking: nb_set(Tree), where '$is_new'/2 grows Tree in place.

empty_nb_set(Set) :- Set = nb_set([]).

add_nb_set(Key, Set) :- add_nb_set(Key, Set, _).

add_nb_set(Key, Set, IsNew) :-
    (   IsNew == false
    ->  '$has_variant'(Set, Key)
    ;   '$is_new'(Set, Key)
    ->  IsNew = true
    ;   IsNew = false
    ).

gen_nb_set(Set, Key) :- nb_set_to_list(Set, Keys), member(Key, Keys).

size_nb_set(Set, Size) :- nb_set_to_list(Set, Keys), length(Keys, Size).

nb_set_to_list(nb_set(Tree), Keys) :- nonvar(Tree), keys(Tree, Unordered, []), sort(Unordered, Keys).

keys([], Keys, Keys).
keys(node(_, Key, Left, Right), [Key|Keys], Tail) :- keys(Left, Keys, Later), keys(Right, Later, Tail).
