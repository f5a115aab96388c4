% Steps of the machine and its built-ins that read best in Prolog.
:- module(control, ['$clean_up'/1, '$cannot_unify'/2]).

'$clean_up'([]).
'$clean_up'([Goal|Goals]) :- ignore(Goal), '$clean_up'(Goals).

'$cannot_unify'(X, Y) :- \+ X = Y.
