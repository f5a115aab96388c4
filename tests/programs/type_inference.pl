% Hindley-Milner type inference and an evaluator for a small functional language.

:- op(200, yfx, @).

type(_, N, int) :- integer(N), !.
type(_, B, bool) :- memberchk(B, [true, false]), !.
type(Env, X, T) :- atom(X), !,
    (   memberchk(X:Scheme, Env) -> instantiate(Scheme, T) ; existence_error(variable, X) ).
type(Env, fn(X, Body), (A -> B)) :- type([X:mono(A)|Env], Body, B).
type(Env, F @ X, B) :- type(Env, F, TF), type(Env, X, A), same(TF, (A -> B)).
type(Env, (X, Y), A * B) :- type(Env, X, A), type(Env, Y, B).
type(Env, if(C, X, Y), T) :- type(Env, C, TC), same(TC, bool), type(Env, X, T), type(Env, Y, U), same(T, U).
type(Env, let(X = E, Body), T) :-
    type([X:mono(A)|Env], E, B), same(A, B),
    type([X:poly(Env, A)|Env], Body, T).
type(Env, E, T) :-
    compound(E), compound_name_arguments(E, Op, [X, Y]), primitive(Op, T),
    type(Env, X, A), same(A, int), type(Env, Y, B), same(B, int).

primitive(+, int). primitive(-, int). primitive(*, int). primitive(<, bool).

instantiate(mono(T), T).
instantiate(poly(Env, T0), T) :- copy_term(Env-T0, Env-T).

same(A, B) :- unify_with_occurs_check(A, B), !.
same(A, B) :- throw(mismatch(A, B)).

eval(_, V, V) :- ( integer(V) ; V == true ; V == false ), !.
eval(Env, X, V) :- atom(X), !, memberchk(X=V, Env).
eval(Env, fn(X, Body), closure(X, Body, Env)) :- !.
eval(Env, F @ A, V) :- !, eval(Env, F, closure(X, Body, Env1)), eval(Env, A, VA), eval([X=VA|Env1], Body, V).
eval(Env, (X, Y), (VX, VY)) :- !, eval(Env, X, VX), eval(Env, Y, VY).
eval(Env, if(C, X, Y), V) :- !, ( eval(Env, C, true) -> eval(Env, X, V) ; eval(Env, Y, V) ).
% A recursive function's environment is a cyclic term.
eval(Env, let(X = E, Body), V) :- !, Env1 = [X=VE|Env], eval(Env1, E, VE), eval(Env1, Body, V).
eval(Env, X < Y, V) :- !, eval(Env, X, A), eval(Env, Y, B), ( A < B -> V = true ; V = false ).
eval(Env, E, V) :- mapargs(eval(Env), E, Ready), V is Ready.

example("fn(f, fn(g, fn(x, f @ (g @ x))))").
example("let(id = fn(x, x), (id @ 1, id @ true))").
example("let(fact = fn(n, if(n < 1, 1, n * fact @ (n - 1))), fact @ 25)").
example("fn(x, x @ x)").
example("if(1, 2, 3)").
example("1 - -1 + y").
example("fn(x, ").

report(Text) :-
    term_string(E, Text),
    type([], E, T),
    \+ \+ ( numbervars(T, 0, _), format("~q~n  : ~p~n", [E, T]) ),
    (   T = (_ -> _) -> true ; eval([], E, V), format("  = ~W~n", [V, [spacing(next_argument)]]) ).

complain(mismatch(A, B)) :- numbervars(A-B), format("cannot match ~p with ~p~n", [A, B]).
complain(error(existence_error(_, X), _)) :- format("unbound: ~a~n", X).
complain(error(syntax_error(_), _)) :- writeln('does not parse').

main :- forall(example(Text), catch(report(Text), Error, complain(Error))).
