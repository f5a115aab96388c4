:- module(solutions, [bagof/3, setof/3, (^)/2]).

bagof(Template, Goal, Bag) :- collect(bag, Template, Goal, Bag).

setof(Template, Goal, Set) :- collect(set, Template, Goal, Set).

collect(Kind, Template, Goal, Result) :-
    '$free_variables'(Template, Goal, Result, Inner, Free),
    findall(Free-Template, Inner, Solutions),
    '$bag'(Kind, Solutions, Free, Result).

_ ^ Goal :- call(Goal).
