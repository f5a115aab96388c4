% ?- example(X, Y, Z).
%
% sat_binary.pl with the jump stated as it
% is meant, for bjdebug's native
% backjumping. Every jump starts inside its
% target, so Approach 1 is exact here.

:- backjump_target(search(_, L, _), L).

example(X, Y, Z) :-
    solve([[true-X, true-Y],
           [false-Z, true-Z],
           [false-X, false-Y],
           [false-X, true-Y, true-Z]]).

% Search a copy, whose variables are set to
% Value/Level. Each literal is one level.
solve(Formula) :-
    term_variables(Formula, Vars),
    copy_term(Vars-Formula, Marks-Copy),
    search(Copy, 0, -1),
    reveal(Marks, Vars).

% Blame is the level to jump to, or -1.
search([], _, _).
% Make the literal true. A jump that names
% this level fails into the next clause,
search([[Sign-Var|_]|Rest], Level, _) :-
    Next is Level + 1,
    assign(Var, Sign, Level),
    search(Rest, Next, -1).
% which passes the literal over.
search([[_-Var|Lits]|Rest], Level, Old) :-
    Next is Level + 1,
    blame(Var, Old, Blame),
    search([Lits|Rest], Next, Blame).
search([[]|_], _, Blame) :-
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
