:- module(listing, [listing/0, listing/1, listing/2]).

listing :- forall(current_predicate(Indicator), list_predicate(Indicator, _)).

listing(Which) :-
    must_be(nonvar, Which),
    (   is_list(Which)
    ->  forall(member(Each, Which), listing(Each))
    ;   Which = _:Inner
    ->  listing(Inner)
    ;   indicator(Which, Indicator, Head),
        (   \+ current_predicate(Indicator)
        ->  existence_error(procedure, Which)
        ;   forall(current_predicate(Indicator), list_predicate(Indicator, Head))
        )
    ).

listing(Which, _Options) :- listing(Which).

indicator(Name/Arity, Name/Arity, _) :- !.
indicator(Name//Written, Name/Arity, _) :- !, Arity is Written + 2.
indicator(Name, Name/_, _) :- atom(Name), !.
indicator(Head, Name/Arity, Head) :- must_be(callable, Head), functor(Head, Name, Arity).

list_predicate(Name/Arity, Head) :-
    functor(Head, Name, Arity),
    (   predicate_property(Head, dynamic)
    ->  format(':- dynamic ~q.~n~n', [Name/Arity])
    ;   true
    ),
    '$list_clauses'(Head),
    nl.
