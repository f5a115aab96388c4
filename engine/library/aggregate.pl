:- module(aggregate, [
    aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2, free_variables/4
]).

aggregate(Spec, Goal, Result) :-
    collected(Spec, Item),
    bagof(Item, Goal, Items),
    total(Spec, Items, Result).

aggregate(Spec, Discriminator, Goal, Result) :-
    collected(Spec, Item),
    setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    total(Spec, Items, Result).

aggregate_all(Spec, Goal, Result) :-
    collected(Spec, Item),
    '$unquantified'(Goal, Inner),
    findall(Item, Inner, Items),
    total(Spec, Items, Result).

aggregate_all(Spec, Discriminator, Goal, Result) :-
    collected(Spec, Item),
    '$unquantified'(Goal, Inner),
    findall(Discriminator-Item, Inner, Found),
    sort(Found, Pairs),
    pairs_values(Pairs, Items),
    total(Spec, Items, Result).

% The instances of Goal share with it every variable that Generator does not have.
foreach(Generator, Goal) :-
    term_variables(Generator, Generated),
    term_variables(Generated-Goal, All),
    append(Generated, Shared, All),
    findall(Shared-Goal, Generator, Instances),
    all_hold(Instances, Shared).

all_hold([], _).
all_hold([Shared-Goal|Instances], Shared) :- call(Goal), all_hold(Instances, Shared).

% Free has the variables that a solution of Goal may bind and Template lacks, and then those of Known.
free_variables(Goal, Template, Known, Free) :-
    free_in(Goal, Template-Known, [], LastFirst),
    reverse(LastFirst, New),
    append(New, Known, Free).

free_in(Goal, Template, Known, Free) :-
    (   var(Goal)
    ->  (   contains_var(Goal, Template-Known)
        ->  Free = Known
        ;   Free = [Goal|Known]
        )
    ;   Goal = (\+ _)
    ->  Free = Known
    ;   binder(Goal, Bound, Inner)
    ->  free_in(Inner, Bound-Template, Known, Free)
    ;   Goal =.. [_|Arguments],
        free_in_each(Arguments, Template, Known, Free)
    ).

binder(Bound^Goal, Bound, Goal).
binder(bagof(Bound, Goal, Bag), Bound, Goal-Bag).
binder(setof(Bound, Goal, Set), Bound, Goal-Set).

free_in_each([], _, Free, Free).
free_in_each([Term|Terms], Template, Known, Free) :-
    free_in(Term, Template, Known, More),
    free_in_each(Terms, Template, More, Free).

% What to keep of each solution. Any other compound holds several aggregates side by side.
collected(Spec, Item) :-
    (   compound(Spec),
        \+ operand(Spec, _)
    ->  Spec =.. [_|Specs],
        operands(Specs, Item)
    ;   operands([Spec], [Item])
    ).

operands([], []).
operands([Spec|Specs], [Item|Items]) :-
    (   var(Spec)
    ->  instantiation_error(Spec)
    ;   operand(Spec, Item)
    ->  operands(Specs, Items)
    ;   domain_error(aggregate_template, Spec)
    ).

operand(count, 1).
operand(sum(X), X).
operand(bag(X), X).
operand(set(X), X).
operand(max(X), X).
operand(min(X), X).
operand(max(X, Witness), X-Witness).
operand(min(X, Witness), X-Witness).

total(Spec, Items, Result) :-
    (   \+ \+ operand(Spec, _)
    ->  value(Spec, Items, Total)
    ;   Spec =.. [Name|Specs],
        values(Specs, Items, Values),
        Total =.. [Name|Values]
    ),
    Result = Total.

values([], _, []).
values([Spec|Specs], Rows, [Value|Values]) :-
    first_column(Rows, Column, Rests),
    value(Spec, Column, Value),
    values(Specs, Rests, Values).

first_column([], [], []).
first_column([[X|Rest]|Rows], [X|Column], [Rest|Rests]) :- first_column(Rows, Column, Rests).

value(count, Items, Count) :- length(Items, Count).
value(sum(_), Items, Sum) :- sum_list(Items, Sum).
value(bag(_), Items, Items).
value(set(_), Items, Set) :- sort(Items, Set).
value(max(_), Items, Max) :- max_list(Items, Largest), Max is Largest.
value(min(_), Items, Min) :- min_list(Items, Least), Min is Least.
value(max(_, _), [X-First|Pairs], max(Max, Witness)) :- N is X, best(Pairs, >, N-First, Max-Witness).
value(min(_, _), [X-First|Pairs], min(Min, Witness)) :- N is X, best(Pairs, <, N-First, Min-Witness).

% Of equal values, the first keeps its witness.
best([], _, Best, Best).
best([X-Witness|Pairs], Order, Record-Holder, Best) :-
    N is X,
    (   beats(Order, N, Record)
    ->  best(Pairs, Order, N-Witness, Best)
    ;   best(Pairs, Order, Record-Holder, Best)
    ).

beats(>, X, Y) :- X > Y.
beats(<, X, Y) :- X < Y.
