% Coroutines: a finite-domain solver on attributed variables, a lazy sieve, and union-find by setarg/3.

:- module(constraints, [main/0]).

domain(Values, X) :- list_to_ord_set(Values, Set), put_attr(Y, constraints, Set), X = Y.

attr_unify_hook(Set, Other) :-
    (   get_attr(Other, constraints, OtherSet)
    ->  ord_intersection(Set, OtherSet, Both), restrict(Other, Both)
    ;   var(Other)
    ->  put_attr(Other, constraints, Set)
    ;   ord_memberchk(Other, Set)
    ).

attribute_goals(X) --> { get_attr(X, constraints, Set) }, [domain(Set, X)].

restrict(X, [Only]) :- !, X = Only.
restrict(X, [A, B|Rest]) :- put_attr(X, constraints, [A, B|Rest]).

remove(X, Values) :-
    (   get_attr(X, constraints, Set)
    ->  subtract(Set, Values, Left), restrict(X, Left)
    ;   \+ memberchk(X, Values)
    ).

avoids(Q, Distance, Other) :- Up is Q + Distance, Down is Q - Distance, remove(Other, [Down, Q, Up]).

safe([]).
safe([Q|Qs]) :- foldl(apart(Q), Qs, 1, _), safe(Qs).

apart(Q, R, D, D1) :- freeze(Q, avoids(Q, D, R)), when(nonvar(R), avoids(R, D, Q)), D1 is D + 1.

label(X) :- ( get_attr(X, constraints, Set) -> b_getval(tries, N), N1 is N + 1, b_setval(tries, N1), member(X, Set) ; true ).

queens(N, Qs) :- length(Qs, N), numlist(1, N, Rows), maplist(domain(Rows), Qs), safe(Qs), maplist(label, Qs).

from(N, List) :- freeze(List, ( List = [N|Rest], M is N + 1, from(M, Rest) )).

sieve(Numbers, Primes) :-
    freeze(Primes, ( Numbers = [P|Ns], Primes = [P|Ps], without(P, Ns, Ms), sieve(Ms, Ps) )).

without(P, Ns, Ms) :-
    freeze(Ms, ( Ns = [N|Rest], ( N mod P =:= 0 -> without(P, Rest, Ms) ; Ms = [N|More], without(P, Rest, More) ) )).

find(Sets, X, Root) :-
    arg(X, Sets, Parent),
    (   Parent == X -> Root = X ; find(Sets, Parent, Root), setarg(X, Sets, Root) ).

join(Sets, X-Y) :- find(Sets, X, A), find(Sets, Y, B), setarg(A, Sets, B).

main :-
    b_setval(tries, 0),
    Counter = count(0),
    forall(queens(6, Qs),
           ( b_getval(tries, Tries), format("~w after ~d choices~n", [Qs, Tries]),
             arg(1, Counter, C0), C is C0 + 1, nb_setarg(1, Counter, C) )),
    writeln(Counter),
    domain([a, b, c], X), domain([b, c, d], Y), X = Y,
    copy_term(X, Copy, Goals), numbervars(Copy), print(Goals), nl,
    findall(X, label(X), Xs), writeln(Xs),
    findall(X, true, [Kept]), ( Kept = z -> writeln('findall drops attributes') ; writeln('findall keeps attributes') ),
    from(2, Numbers), sieve(Numbers, Primes), length(First, 12), append(First, _, Primes), writeln(First),
    numlist(1, 6, Items), Sets =.. [sets|Items],
    \+ \+ ( maplist(join(Sets), [1-2, 3-4, 2-4]), writeln(Sets) ),
    writeln(Sets).
