% ?- example(X, Y, Z).
%
% sat_plain.pl with backjumping by catch
% and throw: Approach 2 and Example 1 of
% Drabent, "Implementing backjumping by
% throw/1 and catch/3 of Prolog" (2022).
%
% A clause that runs out of literals jumps
% to the latest level that set one of its
% variables. That rule is too eager: it
% loses two of the example's three models.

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

% A ball that names this level fails the
% rest, so pick/3 makes its next choice.
satisfy([], _).
satisfy([Clause|Clauses], Level) :-
    pick(Clause, Level, -1),
    Next is Level + 1,
    catch(satisfy(Clauses, Next),
          Level, fail).

% Blame is the level to jump to, or -1.
pick([Sign-Var|_], Level, _) :-
    assign(Var, Sign, Level).
pick([_-Var|Literals], Level, Blame0) :-
    blame(Var, Blame0, Blame),
    pick(Literals, Level, Blame).
pick([], _, Blame) :-
    Blame >= 0,
    throw(Blame).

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
