:- module(limits, [call_with_depth_limit/3]).

% A call that is too deep fails. Each answer reports the deepest call since the answer before.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    Reading = deepest(0),
    '$or_at_last'(
        (   '$begin_depth_limit'(Limit, Reading),
            call(Goal),
            '$end_depth_limit',
            arg(1, Reading, Deepest),
            nb_setarg(1, Reading, 0),
            Result is max(Deepest, 1)
        ),
        (   arg(1, Reading, Refused),
            Refused > Limit,
            Result = depth_limit_exceeded
        )
    ).
