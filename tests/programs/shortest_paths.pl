% Dijkstra on a grid, a build order, and memoised counting, in the style of a programming contest.

:- use_module(library(heaps)).
:- use_module(library(rbtrees)).
:- use_module(library(ugraphs)).
:- use_module(library(nb_set)).

:- dynamic cell/3, memo/2.

grid(["11637", "13813", "21365", "36949", "74634"]).

load :-
    retractall(cell(_, _, _)),
    grid(Rows),
    forall(( nth0(Y, Rows, Row), string_chars(Row, Chars), nth0(X, Chars, Char) ),
           ( atom_number(Char, Risk), assertz(cell(X, Y, Risk)) )).

neighbour(X-Y, X1-Y1, Risk) :-
    member(DX/DY, [1/0, 0/1, -1/0, 0/ -1]),
    plus(X, DX, X1), plus(Y, DY, Y1),
    cell(X1, Y1, Risk).

dijkstra(Heap0, Done0, Done) :-
    (   get_from_heap(Heap0, Cost, Node, Heap1)
    ->  (   rb_insert_new(Done0, Node, Cost, Done1)
        ->  findall(C-N, (neighbour(Node, N, R), C is Cost + R), Next),
            foldl([P-K, H0, H]>>add_to_heap(H0, P, K, H), Next, Heap1, Heap2),
            dijkstra(Heap2, Done1, Done)
        ;   dijkstra(Heap1, Done0, Done)
        )
    ;   Done = Done0
    ).

:- meta_predicate cached(0).
cached(Goal) :-
    term_to_atom(Goal, _),
    variant_sha1(Goal, Key),
    (   memo(Key, Goal) -> true ; once(Goal), asserta(memo(Key, Goal)) ).

routes(0, _, 1) :- !.
routes(_, 0, 1) :- !.
routes(X, Y, N) :-
    succ(X0, X), succ(Y0, Y),
    cached(routes(X0, Y, A)), cached(routes(X, Y0, B)),
    N is A + B.

factorial(N, F) :- numlist(1, N, Ns), foldl([X, A, B]>>(B is A * X), Ns, 1, F).

main :-
    load,
    list_to_heap([0-(0-0)], Heap), rb_empty(Empty),
    dijkstra(Heap, Empty, Costs),
    forall(between(0, 4, Y),
           ( forall(rb_in(_-Y, Cost, Costs), format("~|~t~d~4+", [Cost])), nl )),
    rb_visit(Costs, Pairs), transpose_pairs(Pairs, ByCost), last(ByCost, Farthest),
    format("farthest: ~w~n", Farthest),
    vertices_edges_to_ugraph([], [lex-parse, parse-check, check-emit, emit-link], Graph),
    top_sort(Graph, Order), writeln(Order),
    empty_nb_set(Risks), forall(cell(_, _, R), add_nb_set(R, Risks)), nb_set_to_list(Risks, Distinct),
    partition([R]>>(R mod 2 =:= 0), Distinct, Even, Odd), writeln(Even/Odd),
    routes(6, 6, N), predicate_property(memo(_, _), number_of_clauses(Stored)),
    format("~d routes, ~d stored~n", [N, Stored]),
    factorial(30, F), Bits is msb(F) + 1, Root is truncate(sqrt(F)),
    format("30! = ~D~n~d bits, ~16r, root ~d, ~4e~n", [F, Bits, F, Root, F]).
