% Runs the goals of faults.txt on any Prolog, writing each value of X and then any ball.

show(Goal, X) :-
    catch(( call(Goal), ( var(X) -> write(true) ; writeq(X) ), write(' ; '), fail ; write(false) ),
          Ball,
          ( Ball = error(Formal, _) -> writeq(Formal) ; writeq(Ball) )),
    nl.

n(1).
n(2).
n(3).

:- dynamic(d/1).

fill :- retractall(d(_)), assertz(d(1)), assertz(d(2)), assertz(d(3)).

cut_in_body(X) --> {n(X)}, !.
cut_in_body(later) --> [].

cut_in_braces(X) --> {n(X), !}.
cut_in_braces(later) --> [].

cut_in_negation(X) --> {n(X)}, \+ (!, {fail}).
cut_in_negation(later) --> [].

cut_in_condition(X) --> {n(X)}, ( ! -> [] ; [] ).
cut_in_condition(later) --> [].

cut_in_call(X) --> {n(X)}, call(cuts).
cut_in_call(later) --> [].

cuts --> !.

pushes_back, [b] --> [a], !.
pushes_back --> [].
