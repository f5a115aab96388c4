% Breadth-first search of a graph with N nodes. The graph, the
% queue and the distances all live in the database.

:- dynamic(edge/2).
:- dynamic(queued/2).
:- dynamic(distance/2).

main(N) :-
    add_edges(N),
    assertz(queued(0, 0)),
    assertz(distance(0, 0)),
    search(N),
    retractall(edge(_, _)),
    retractall(distance(_, _)).

add_edges(N) :-
    between(1, N, I),
    From is I - 1,
    Near is I mod N,
    Far is (I * 7 + 3) mod N,
    assertz(edge(From, Near)),
    assertz(edge(From, Far)),
    fail.
add_edges(_).

search(N) :-
    between(1, N, _),
    once(retract(queued(Node, Distance))),
    Further is Distance + 1,
    edge(Node, Next),
    \+ distance(Next, _),
    assertz(distance(Next, Further)),
    assertz(queued(Next, Further)),
    fail.
search(_).
