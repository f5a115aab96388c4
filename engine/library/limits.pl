:- module(limits, [
    call_with_depth_limit/3, call_with_inference_limit/3, call_with_time_limit/2, time_out/3
]).

% A call that is too deep fails. Each answer reports the deepest call since the answer before.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    Reading = deepest(0),
    '$or_at_last'(
        (   '$begin_depth_limit'(Limit, Reading),
            call(Goal),
            '$end_limit',
            arg(1, Reading, Deepest),
            nb_setarg(1, Reading, 0),
            Result is max(Deepest, 1)
        ),
        (   arg(1, Reading, Refused),
            Refused > Limit,
            Result = depth_limit_exceeded
        )
    ).

% Each answer has the whole limit to itself. A ball that an outer limit threw goes on its way.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    Reading = calls(0),
    catch(
        counted(Goal, Limit, Reading, Outcome),
        inference_limit_exceeded,
        (   arg(1, Reading, Calls), Calls > Limit
        ->  Outcome = inference_limit_exceeded
        ;   throw(inference_limit_exceeded)
        )
    ),
    Result = Outcome.

counted(Goal, Limit, Reading, Outcome) :-
    '$begin_inference_limit'(Limit, Reading),
    '$newest_choice'(Before),
    call(Goal),
    '$newest_choice'(After),
    '$end_limit',
    nb_setarg(1, Reading, 0),
    ( Before == After -> Outcome = ! ; Outcome = true ).

% No clock runs: a run must repeat exactly, however slow the debugger or the person who steps.
call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  once(Goal)
    ;   throw(time_limit_exceeded)
    ).

time_out(Goal, Milliseconds, Result) :-
    must_be(number, Milliseconds),
    once(Goal),
    Result = success.
