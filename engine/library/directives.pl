% The parts of module/2 and initialization/1,2 that call Prolog.
:- module(directives, ['$export_operators'/1, '$initialize'/1]).

'$export_operators'([]).
'$export_operators'([Export|Exports]) :-
    (   nonvar(Export), Export = op(Priority, Type, Names)
    ->  op(Priority, Type, Names)
    ;   true
    ),
    '$export_operators'(Exports).

'$initialize'(Goal) :-
    (   call(Goal)
    ->  true
    ).
