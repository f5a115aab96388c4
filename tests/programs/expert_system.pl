% A forward-chaining rule engine. Rules are compiled by term expansion, and facts live in the database.

:- op(900, fx, if).
:- op(890, xfx, then).
:- op(880, xfy, and).
:- op(200, fy, no).

:- dynamic fact/2.
:- discontiguous production/3.

term_expansion(if Conditions then Conclusion, production(Id, Goal, Conclusion)) :-
    gensym(r, Id),
    compile(Conditions, Goal).

compile(A and B, (GA, GB)) :- !, compile(A, GA), compile(B, GB).
compile(no A, \+ fact(A, _)) :- !.
compile({Test}, Test) :- !.
compile(A, fact(A, _)).

if has(X, feathers) then is_a(X, bird).
if has(X, fur) and eats(X, meat) then is_a(X, carnivore).
if is_a(X, bird) and no flies(X) and weighs(X, W) and {W > 50.0} then is_a(X, ostrich).
if is_a(X, bird) and no flies(X) and swims(X) then is_a(X, penguin).
if is_a(X, carnivore) and is_a(Y, bird) and no flies(Y) then hunts(X, Y).

given("has(olga, feathers). weighs(olga, 104.5). has('Pingu', feathers). swims('Pingu').
       has(leo, fur). eats(leo, meat). % the lion
       has(tweety, feathers). flies(tweety).").

read_facts(Stream) :-
    read_term(Stream, Term, []),
    (   Term == end_of_file -> true ; assertz(fact(Term, given)), read_facts(Stream) ).

run :-
    production(Id, Goal, Conclusion),
    call(Goal),
    \+ fact(Conclusion, _),
    !,
    assertz(fact(Conclusion, Id)),
    flag(fired, N, N + 1),
    nb_getval(log, Log), nb_setval(log, [Id|Log]),
    run.
run.

forget(Fact) :-
    retract(fact(Fact, given)),
    forall(( fact(F, Why), Why \== given ), retract(fact(F, Why))).

summary :-
    forall(bagof(F, fact(F, Why), Fs), ( Why == given -> true ; format("~w: ~q~n", [Why, Fs]) )),
    flag(fired, Fired, 0),
    nb_getval(log, Log), reverse(Log, InOrder), atomic_list_concat(InOrder, ' > ', Text),
    format("~d fired: ~a~n", [Fired, Text]),
    nb_setval(log, []).

main :-
    nb_setval(log, []),
    given(Text),
    setup_call_cleanup(open_string(Text, In), read_facts(In), close(In)),
    run, summary,
    forget(flies(_)),
    run, summary,
    with_output_to(string(Listing), listing(production(r3, _, _))),
    split_string(Listing, "\n", " ", Lines), exclude(==(""), Lines, Kept), length(Kept, Count),
    format("r3 takes ~d lines~n", Count),
    forall(limit(2, order_by([desc(X)], distinct(X, fact(is_a(X, _), _)))), writeln(X)),
    writeq(if a and no b then c), nl.
