% Running grammar bodies, and expanding terms as the loader does.
:- module(phrase, [phrase/2, phrase/3, call_dcg/3, expand_term/2]).

phrase(Body, Text) :-
    '$phrase_goal'(Body, Text, [], Goal),
    call(Goal).

phrase(Body, Text, Rest) :-
    '$phrase_goal'(Body, Text, Rest, Goal),
    call(Goal).

% Unlike phrase/3, it threads any state, not only a list.
call_dcg(Body, State0, State) :-
    '$phrase_goal'(Body, Before, After, Goal),
    Before = State0,
    After = State,
    call(Goal).

expand_term(Term, Expansion) :-
    (   var(Term)
    ->  Expansion = Term
    ;   current_predicate(term_expansion/2),
        call(term_expansion, Term, Expanded)
    ->  (   is_list(Expanded)
        ->  translate_all(Expanded, Expansion)
        ;   translate(Expanded, Expansion)
        )
    ;   translate(Term, Expansion)
    ).

translate_all([], []).
translate_all([Term|Terms], [Clause|Clauses]) :-
    translate(Term, Clause),
    translate_all(Terms, Clauses).

translate(Term, Clause) :-
    (   dcg_translate_rule(Term, Translated)
    ->  Clause = Translated
    ;   Clause = Term
    ).
