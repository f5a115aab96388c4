% Meta-interpreters: one that builds proof trees, one with a depth bound, and one that knows cut.

:- dynamic parent/2, ancestor/2, nat/1, max/3.
:- op(800, xfx, <==).

parent(tom, bob).
parent(bob, ann).
parent(bob, 'Pat').

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- parent(X, Z), \+ Z == Y, ancestor(Z, Y).

nat(s(N)) :- nat(N).
nat(0).

max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).

prove(true, true) :- !.
prove((A, B), (PA, PB)) :- !, prove(A, PA), prove(B, PB).
prove(\+ A, not(A)) :- !, \+ prove(A, _).
prove(A, builtin(A)) :- predicate_property(A, built_in), !, call(A).
prove(A, A <== Proof) :- clause(A, Body), prove(Body, Proof).

show(true, _) :- !.
show((A, B), Depth) :- !, show(A, Depth), show(B, Depth).
show(Goal <== Why, Depth) :- !, tab(Depth * 2), print(Goal), nl, succ(Depth, Deeper), show(Why, Deeper).
show(Leaf, Depth) :- tab(Depth * 2), print(Leaf), nl.

bounded(true, _) :- !.
bounded((A, B), D) :- !, bounded(A, D), bounded(B, D).
bounded(A, D) :- D > 0, D1 is D - 1, clause(A, Body), bounded(Body, D1).

solve(Goal) :-
    catch((clause(Goal, Body), body(Body)), cut, fail).

body(true) :- !.
body(!) :- !, ( true ; throw(cut) ).
body((A, B)) :- !, body(A), body(B).
body(A) :- predicate_property(A, dynamic), !, solve(A).
body(A) :- A.

unfold((Head :- Body), (Head :- Unfolded)) :-
    Body = (First, Rest),
    clause(First, Inner),
    ( Inner == true -> Unfolded = Rest ; Unfolded = (Inner, Rest) ).

main :-
    forall(prove(ancestor(tom, _), Proof), show(Proof, 0)),
    findall(N, bounded(nat(N), 4), Ns), print(Ns), nl,
    findall(M, solve(max(3, 2, M)), Ms), print(Ms), nl,
    forall(( clause(ancestor(X, Y), Body), unfold((ancestor(X, Y) :- Body), Clause) ),
           portray_clause(Clause)),
    (   call_with_depth_limit(nat(_), 20, Result) -> writeln(Result) ; writeln(no) ),
    setof(P-Cs, setof(C, parent(P, C), Cs), Families), writeq(Families), nl,
    listing(max/3),
    listing(parent).
