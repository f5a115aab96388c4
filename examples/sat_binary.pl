% ?- example(X, Y, Z).
%
% The SAT solver as a binary program, with
% a catch in the clause that is jumped to:
% Approach 1 and Example 2 of Drabent,
% "Implementing backjumping by throw/1 and
% catch/3 of Prolog" (2022).
%
% Each clause of search/3 ends in the whole
% rest of the search, so every jump starts
% inside its target. It jumps by the rule
% of sat_catch.pl, and loses the same two
% models.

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
% Make the literal true. A ball that names
% this level fails into the next clause,
search([[Sign-Var|_]|Rest], Level, _) :-
    Next is Level + 1,
    catch(( assign(Var, Sign, Level),
            search(Rest, Next, -1)
          ), Level, fail).
% which passes the literal over.
search([[_-Var|Lits]|Rest], Level, Old) :-
    Next is Level + 1,
    blame(Var, Old, Blame),
    search([Lits|Rest], Next, Blame).
search([[]|_], _, Blame) :-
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
