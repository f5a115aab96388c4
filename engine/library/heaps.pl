:- module(heaps, [
    empty_heap/1, singleton_heap/3, is_heap/1, heap_size/2, add_to_heap/4, merge_heaps/3,
    get_from_heap/4, delete_from_heap/4, min_of_heap/3, min_of_heap/5, list_to_heap/2, heap_to_list/2
]).

% Pairing heaps (Fredman, Sedgewick, Sleator and Tarjan), in SWI-Prolog's form: heap(Tree, Size), where
% Tree is `nil` or t(Item, Priority, Subtrees).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).

is_heap(Term) :- nonvar(Term), Term = heap(Tree, Size), integer(Size), nonvar(Tree).

heap_size(heap(_, Size), Size).

add_to_heap(Heap, Priority, Item, Larger) :-
    singleton_heap(Single, Priority, Item),
    merge_heaps(Heap, Single, Larger).

merge_heaps(heap(One, Size), heap(Other, OtherSize), heap(Both, Total)) :-
    linked(One, Other, Both),
    Total is Size + OtherSize.

% Of equal priorities, the second tree's comes out first.
linked(One, Other, Both) :-
    (   One == nil
    ->  Both = Other
    ;   Other == nil
    ->  Both = One
    ;   One = t(X, P, Xs),
        Other = t(Y, Q, Ys),
        (   P @< Q
        ->  Both = t(X, P, [Other|Xs])
        ;   Both = t(Y, Q, [One|Ys])
        )
    ).

get_from_heap(heap(t(Item, Priority, Subtrees), Size), Priority, Item, heap(Tree, Smaller)) :-
    paired(Subtrees, Tree),
    Smaller is Size - 1.

paired([], nil).
paired([Only], Only).
paired([First, Second|Later], Tree) :-
    linked(First, Second, Pair),
    paired(Later, Rest),
    linked(Pair, Rest, Tree).

delete_from_heap(Heap, Priority, Item, Smaller) :-
    get_from_heap(Heap, Least, First, Rest),
    (   Least-First = Priority-Item
    ->  Smaller = Rest
    ;   delete_from_heap(Rest, Priority, Item, Others),
        add_to_heap(Others, Least, First, Smaller)
    ).

min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).

min_of_heap(Heap, Priority, Item, NextPriority, Next) :-
    get_from_heap(Heap, Priority, Item, Rest),
    min_of_heap(Rest, NextPriority, Next).

list_to_heap(Pairs, Heap) :-
    is_list(Pairs),
    added(Pairs, heap(nil, 0), Heap).

added([], Heap, Heap).
added([Priority-Item|Pairs], SoFar, Heap) :-
    add_to_heap(SoFar, Priority, Item, Next),
    added(Pairs, Next, Heap).

heap_to_list(Heap, Pairs) :-
    (   Heap = heap(nil, _)
    ->  Pairs = []
    ;   get_from_heap(Heap, Priority, Item, Rest),
        Pairs = [Priority-Item|Later],
        heap_to_list(Rest, Later)
    ).
