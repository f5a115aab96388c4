/* A STRIPS planner for the blocks world, by iterative deepening,
   and breadth-first search for the water jugs. */

:- use_module(library(ordsets)).
:- use_module(library(assoc)).

:- op(650, xfx, on).

block(a). block(b). block(c).

action(stack(X, Y), [clear(X), clear(Y), X on table], [X on Y], [clear(Y), X on table]) :-
    block(X), block(Y), X \== Y.
action(unstack(X, Y), [clear(X), X on Y], [X on table, clear(Y)], [X on Y]) :-
    block(X), block(Y), X \== Y.

step(State, Action, Next) :-
    action(Action, Pre0, Add0, Del0),
    maplist(list_to_ord_set, [Pre0, Add0, Del0], [Pre, Add, Del]),
    ord_subset(Pre, State),
    ord_subtract(State, Del, Kept),
    ord_union(Kept, Add, Next).

plan(Start0, Goal0, Plan) :-
    sort(Start0, Start),
    sort(Goal0, Goal),
    length(Plan, _),
    foldl([A, S0, S]>>step(S0, A, S), Plan, Start, End),
    ord_subset(Goal, End),
    !.

pour(_-B, fill(big), 5-B).
pour(A-_, fill(small), A-3).
pour(_-B, empty(big), 0-B).
pour(A-_, empty(small), A-0).
pour(A-B, big->small, A1-B1) :- T is min(A, 3-B), A1 is A-T, B1 is B+T.
pour(A-B, small->big, A1-B1) :- T is min(B, 5-A), A1 is A+T, B1 is B-T.

bfs([State|_], Seen, Goal, Path) :-
    subsumes_term(Goal, State), !,
    path(State, Seen, [], Path).
bfs([State|Queue], Seen0, Goal, Path) :-
    findall(Next-Move, (pour(State, Move, Next), \+ get_assoc(Next, Seen0, _)), Found0),
    sort(1, @<, Found0, Found),
    foldl(remember(State), Found, Seen0, Seen),
    pairs_keys(Found, New),
    append(Queue, New, Queue1),
    bfs(Queue1, Seen, Goal, Path).

remember(From, To-Move, Seen0, Seen) :- put_assoc(To, Seen0, From/Move, Seen).

path(State, Seen, Acc, Path) :-
    get_assoc(State, Seen, Link),
    (   Link = From/Move
    ->  path(From, Seen, [Move:State|Acc], Path)
    ;   Path = Acc
    ).

main :-
    Start = [c on a, a on table, b on table, clear(c), clear(b)],
    print(Start), nl,
    plan(Start, [a on b, b on c], Plan),
    forall(nth0(I, Plan, Action), format("~t~d~3+: ~p~n", [I, Action])),
    list_to_assoc([(0-0)-start], Seen),
    bfs([0-0], Seen, 4-_, Path),
    maplist(writeln, Path),
    length(Path, N),
    writef('%w moves\n', [N]).
