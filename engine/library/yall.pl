:- module(yall, [
    (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
    (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
    is_lambda/1, lambda_calls/2, lambda_calls/3
]).

% Lambda expressions: Params>>Body, {Free}/Params>>Body and {Free}/Closure. Each call works on a
% fresh copy, which shares with the original only the variables of Free.

'>>'(Params, Body) :- enter(Params, Body, []).
'>>'(Params, Body, A) :- enter(Params, Body, [A]).
'>>'(Params, Body, A, B) :- enter(Params, Body, [A, B]).
'>>'(Params, Body, A, B, C) :- enter(Params, Body, [A, B, C]).
'>>'(Params, Body, A, B, C, D) :- enter(Params, Body, [A, B, C, D]).
'>>'(Params, Body, A, B, C, D, E) :- enter(Params, Body, [A, B, C, D, E]).
'>>'(Params, Body, A, B, C, D, E, F) :- enter(Params, Body, [A, B, C, D, E, F]).
'>>'(Params, Body, A, B, C, D, E, F, G) :- enter(Params, Body, [A, B, C, D, E, F, G]).

'/'(Free, Closure) :- enter(Free/[], Closure, []).
'/'(Free, Closure, A) :- enter(Free/[], Closure, [A]).
'/'(Free, Closure, A, B) :- enter(Free/[], Closure, [A, B]).
'/'(Free, Closure, A, B, C) :- enter(Free/[], Closure, [A, B, C]).
'/'(Free, Closure, A, B, C, D) :- enter(Free/[], Closure, [A, B, C, D]).
'/'(Free, Closure, A, B, C, D, E) :- enter(Free/[], Closure, [A, B, C, D, E]).
'/'(Free, Closure, A, B, C, D, E, F) :- enter(Free/[], Closure, [A, B, C, D, E, F]).
'/'(Free, Closure, A, B, C, D, E, F, G) :- enter(Free/[], Closure, [A, B, C, D, E, F, G]).

enter(Params, Body, Arguments) :-
    '$lambda_instance'(Params, Body, Arguments, Formals, Actuals, Goal),
    Formals = Actuals,
    call(Goal).

% Goal is what a lambda would call.
lambda_calls(Call, Goal) :-
    compound(Call),
    Call =.. [Name, Params, Body|Arguments],
    Lambda =.. [Name, Params, Body],
    lambda_calls(Lambda, Arguments, Goal).

lambda_calls(Lambda, Given, Goal) :-
    is_lambda(Lambda),
    (   integer(Given)
    ->  length(Arguments, Given)
    ;   Arguments = Given
    ),
    (   Lambda = (Params>>Body)
    ->  true
    ;   Lambda = Free/Body,
        Params = Free/[]
    ),
    '$lambda_instance'(Params, Body, Arguments, Formals, Formals, Call),
    (   Call =.. [call, Closure|Extra]
    ->  Closure =.. Front,
        append(Front, Extra, Whole),
        Goal =.. Whole
    ;   Goal = Call
    ).

is_lambda(Term) :-
    nonvar(Term),
    (   Term = (Params>>Body)
    ->  callable(Body),
        nonvar(Params),
        (   Params = Free/List
        ->  is_free(Free)
        ;   List = Params
        ),
        is_list(List)
    ;   Term = Free/Closure,
        is_free(Free),
        callable(Closure)
    ).

is_free(Free) :- nonvar(Free), ( Free == {} -> true ; Free = {_} ).
