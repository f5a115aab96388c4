% Propositional logic: a sequent prover, clausal form, resolution and truth tables.

:- op(300, fy, ~).
:- op(400, xfy, &).
:- op(500, xfy, v).
:- op(600, xfy, ==>).
:- op(650, xfy, <=>).

sequent(L, R) :- member(A, L), memberchk(A, R), !.
sequent(L, R) :- select(F, L, L1), left(F, Premises), !, premises(Premises, L1, R).
sequent(L, R) :- select(F, R, R1), right(F, Premises), !, premises(Premises, L, R1).

premises(Premises, L, R) :-
    forall(member(Ls-Rs, Premises), (union(Ls, L, L1), union(Rs, R, R1), sequent(L1, R1))).

left(~A, [[]-[A]]).
left(A & B, [[A, B]-[]]).
left(A v B, [[A]-[], [B]-[]]).
left(A ==> B, [[]-[A], [B]-[]]).
left(A <=> B, [[A ==> B, B ==> A]-[]]).

right(~A, [[A]-[]]).
right(A & B, [[]-[A], []-[B]]).
right(A v B, [[]-[A, B]]).
right(A ==> B, [[A]-[B]]).
right(A <=> B, [[A]-[B], [B]-[A]]).

rewrite(A <=> B, (A ==> B) & (B ==> A)).
rewrite(A ==> B, ~A v B).
rewrite(~ ~A, A).
rewrite(~(A & B), ~A v ~B).
rewrite(~(A v B), ~A & ~B).
rewrite(A v (B & C), (A v B) & (A v C)).
rewrite((A & B) v C, (A v C) & (B v C)).

normal(F, F) :- atomic(F), !.
normal(F, Normal) :-
    F =.. [Op|Args],
    maplist(normal, Args, Normals),
    G =.. [Op|Normals],
    ( rewrite(G, H) -> normal(H, Normal) ; Normal = G ).

parts(Op, F) --> { F =.. [Op, A, B] }, !, parts(Op, A), parts(Op, B).
parts(_, F) --> [F].

clauses(F, Clauses) :-
    normal(F, Normal),
    phrase(parts(&, Normal), Conjuncts),
    findall(C, (member(D, Conjuncts), phrase(parts(v, D), Ls), sort(Ls, C), \+ trivial(C)), All),
    list_to_set(All, Clauses).

trivial(C) :- member(~A, C), memberchk(A, C).

refute(Clauses, Steps, Steps) :- memberchk([], Clauses), !.
refute(Clauses, Steps0, Steps) :-
    aggregate_all(min(N, R),
                  ( member(C, Clauses), select(~A, C, C1), member(D, Clauses), selectchk(A, D, D1),
                    ord_union(C1, D1, R), \+ trivial(R), \+ memberchk(R, Clauses), length(R, N) ),
                  min(_, Resolvent)),
    refute([Resolvent|Clauses], Steps0 + 1, Steps).

value(A, Env, V) :- atom(A), !, memberchk(A-V, Env).
value(~A, Env, V) :- !, value(A, Env, X), V is 1 - X.
value(F, Env, V) :-
    F =.. [Op, A, B], value(A, Env, X), value(B, Env, Y),
    memberchk(Op-E, [(&)-(X /\ Y), (v)-(X \/ Y), (==>)-max(1 - X, Y), (<=>)-(1 - (X xor Y))]),
    V is E.

countermodel(F, Env) :-
    setof(A, (sub_term(A, F), atom(A)), Atoms),
    pairs_keys_values(Env, Atoms, Values),
    maplist([V]>>member(V, [0, 1]), Values),
    value(F, Env, 0).

problem(((p ==> q) ==> p) ==> p).
problem(~(p & q) <=> ~p v ~q).
problem((p ==> q) ==> (q ==> p)).
problem(~ ~p v ~ (p)).

main :-
    problem(F),
    writeq(F), write('   '), write_canonical(F), nl,
    clauses(~F, Clauses),
    format("  clauses: ~w~n", [Clauses]),
    (   sequent([], [F])
    ->  refute(Clauses, 0, Steps),
        format("  valid, ~w = ~d steps~n", [Steps, Steps])
    ;   bagof(Env, countermodel(F, Env), Envs),
        format("  falsified by ~p~n", [Envs])
    ),
    fail.
main.
