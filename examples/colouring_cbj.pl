% ?- example(Colours).
%
% Graph colouring with conflict-directed
% backjumping (Prosser, 1993), by Approach
% 1a of Drabent, "Implementing backjumping
% by throw/1 and catch/3 of Prolog" (2022):
% the next colour is tried in the recovery,
% so a ball can bring information along.
%
% The ball is conflict(Node, Others): the
% latest culprit of a dead end and the rest
% of its conflict set. The audit finds every
% jump safe. Forget Others in retry/6, and
% it shows the answers that are lost.

% Nodes are numbered in the order they are
% coloured. Each lists its earlier
% neighbours, the earliest first.
example(Colours) :-
    colour([1-[], 2-[], 3-[], 4-[1], 5-[],
            6-[3, 4], 7-[3, 4], 8-[2, 6, 7],
            9-[1, 2, 3, 5, 7],
            10-[1, 2, 3, 5, 9]], Colours).

colour(Graph, Colours) :-
    extend(Graph, [], Colours).

% Done holds Node-Colour, the latest first.
extend([], _, []).
extend([Node|Nodes], Done, Colours) :-
    try([red, green, blue], [], [Node|Nodes],
        Done, Colours).

% Culprits is the first node's conflict set.
try([], Culprits, _, _, _) :-
    sort(Culprits, Sorted),
    append(Others, [Latest], Sorted),
    throw(conflict(Latest, Others)).
try([C|Cs], Culprits, Graph, Done, All) :-
    Graph = [Node-Neighbours|_],
    (   member(Other, Neighbours),
        memberchk(Other-C, Done)
    ->  try(Cs, [Other|Culprits], Graph,
            Done, All)
    ;   catch(paint(C, Graph, Done, All),
              conflict(Node, Others),
              retry(Cs, Others, Culprits,
                    Graph, Done, All))
    ).

paint(C, [Node-_|Nodes], Done, [C|All]) :-
    extend(Nodes, [Node-C|Done], All).
% Plain backtracking, as after an answer,
% has no culprit. Blaming every earlier node
% makes sure that none is jumped over.
paint(_, [Node-_|_], Done, _) :-
    findall(N, member(N-_, Done), Earlier),
    throw(conflict(Node, Earlier)).

retry(Cs, Others, Own, Graph, Done, All) :-
    append(Others, Own, Culprits),
    try(Cs, Culprits, Graph, Done, All).
