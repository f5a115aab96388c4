% Goals whose cost should grow in step with N.

:- dynamic(fact/3).

count(0) :- !.
count(N) :- M is N - 1, count(M).

add(N) :- forall(between(1, N, I), (J is -I, assertz(fact(I, J, key(I))))).

add_in_front(N) :- forall(between(1, N, I), asserta(fact(I, I, I))).

retract_oldest(N) :- add(N), forall(between(1, N, _), once(retract(fact(_, _, _)))).

retract_newest(N) :- add(N), forall(between(1, N, I), (J is N + 1 - I, retract(fact(J, _, _)))).

update(N) :-
    add(N),
    assertz(fact(counter, 0, 0)),
    forall(between(1, N, I), (retract(fact(counter, _, _)), assertz(fact(counter, I, I)))).

by_first(N) :- add(N), forall(between(1, N, I), fact(I, _, _)).

by_second(N) :- add(N), forall(between(1, N, I), (J is -I, fact(_, J, _))).

by_compound(N) :- add(N), forall(between(1, N, I), fact(_, _, key(I))).

half_open(N) :-
    forall(between(1, N, I), (assertz(fact(I, a, I)), assertz(fact(_, I, b)))),
    forall(between(1, N, I), once(fact(I, I, _))).

list(N) :-
    numlist(1, N, List),
    copy_term(List, Copy),
    List = Copy,
    List == Copy,
    msort(List, Sorted),
    assertz(fact(list, Sorted, N)),
    fact(list, Stored, _),
    last_of(Stored, N).

last_of([X], X).
last_of([_,Y|Ys], X) :- last_of([Y|Ys], X).

deep(0) :- !.
deep(N) :- M is N - 1, deep(M), true.

deep_throw(N) :- catch(descend(N), bottom, true).

descend(0) :- throw(bottom).
descend(N) :- N > 0, M is N - 1, catch(descend(M), other, true).

pass_along(N) :- numlist(1, N, List), pass(N, List).

pass(0, _) :- !.
pass(N, Large) :- Same = Large, nonvar(Same), M is N - 1, call(pass, M, Same).
