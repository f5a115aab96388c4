% ?- example(X, Y, Z).
%
% sat_catch.pl with the jump stated as it is
% meant, for bjdebug's native backjumping.
% See what each method makes of it:
%
%   bjdebug compare examples/sat_native.pl \
%       'example(X, Y, Z)'
%
% A jump starts after the pick/3 it names
% has exited, which Approach 1 cannot do.

:- backjump_target(pick(_, Level, _), Level).

example(X, Y, Z) :-
    solve([[true-X, true-Y],
           [false-Z, true-Z],
           [false-X, false-Y],
           [false-X, true-Y, true-Z]]).

% Search a copy, whose variables are set to
% Value/Level. Level N handles clause N.
solve(Formula) :-
    term_variables(Formula, Vars),
    copy_term(Vars-Formula, Marks-Copy),
    satisfy(Copy, 0),
    reveal(Marks, Vars).

satisfy([], _).
satisfy([Clause|Clauses], Level) :-
    pick(Clause, Level, -1),
    Next is Level + 1,
    satisfy(Clauses, Next).

% Blame is the level to jump to, or -1.
pick([Sign-Var|_], Level, _) :-
    assign(Var, Sign, Level).
pick([_-Var|Literals], Level, Blame0) :-
    blame(Var, Blame0, Blame),
    pick(Literals, Level, Blame).
pick([], _, Blame) :-
    Blame >= 0,
    backjump(Blame).

% Var has Value, from now on if it is free.
assign(Var, Value, Level) :-
    (   var(Var)
    ->  Var = Value/Level
    ;   Var = Old/_
    ->  Old = Value
    ;   Var = Value
    ).

% Blame the level that set Var, if later.
blame(Var, Blame0, Blame) :-
    (   nonvar(Var),
        Var = _/Level
    ->  Blame is max(Blame0, Level)
    ;   Blame = Blame0
    ).

% Hand back the values without the levels.
reveal([], []).
reveal([Mark|Marks], [Var|Vars]) :-
    (   var(Mark)
    ->  true
    ;   Mark = Var/_
    ),
    reveal(Marks, Vars).
