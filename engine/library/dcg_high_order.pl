:- module(dcg_high_order, [sequence/4, sequence/5, sequence/7, optional/4, foreach/4, foreach/5]).

% library(dcg/high_order), with the two list arguments of each non-terminal written out.

sequence(Element, [X|Xs], Text, Rest) :-
    call(Element, X, Text, Later),
    sequence(Element, Xs, Later, Rest).
sequence(_, [], Rest, Rest).

% With a separator, the longest sequence is the only one, and an element must follow each separator.
sequence(Element, Separator, List, Text, Rest) :-
    (   List = [X|Xs], call(Element, X, Text, Later)
    ->  separated(Element, Separator, Xs, Later, Rest)
    ;   List = [],
        Rest = Text
    ).

separated(Element, Separator, List, Text, Rest) :-
    (   List = [X|Xs], phrase(Separator, Text, Next)
    ->  (   call(Element, X, Next, Later)
        ->  separated(Element, Separator, Xs, Later, Rest)
        )
    ;   List = [],
        Rest = Text
    ).

sequence(Start, Element, Separator, End, List, Text, Rest) :-
    phrase(Start, Text, Inside),
    sequence(Element, Separator, List, Inside, Last),
    phrase(End, Last, Rest),
    !.

optional(Wanted, Default, Text, Rest) :-
    (   phrase(Wanted, Text, After)
    ->  Rest = After
    ;   phrase(Default, Text, Rest)
    ).

foreach(Generator, Element, Text, Rest) :- foreach(Generator, Element, [], Text, Rest).

% The instances of Element share with it every variable that Generator does not have.
foreach(Generator, Element, Separator, Text, Rest) :-
    term_variables(Generator, Generated),
    term_variables(Generated-Element, All),
    append(Generated, Shared, All),
    findall(Shared-Element, Generator, Instances),
    instances(Instances, Shared, [], Separator, Text, Rest).

instances([], _, _, _, Rest, Rest).
instances([Shared-Element|Instances], Shared, Before, Separator, Text, Rest) :-
    phrase(Before, Text, Next),
    phrase(Element, Next, Later),
    instances(Instances, Shared, Separator, Separator, Later, Rest).
