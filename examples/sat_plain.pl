% ?- example(X, Y, Z).
%
% A SAT solver that only backtracks.
%
% A formula is a list of clauses, a clause
% a list of literals: true-X is x, false-X
% is "not x" (after Howe and King, 2012).
% The example has three models, which
% sat_catch.pl and sat_binary.pl do not
% all find.

example(X, Y, Z) :-
    solve([[true-X, true-Y],
           [false-Z, true-Z],
           [false-X, false-Y],
           [false-X, true-Y, true-Z]]).

% Make one literal of each clause true.
solve([]).
solve([Clause|Clauses]) :-
    pick(Clause),
    solve(Clauses).

pick([Sign-Sign|_]).
pick([_|Literals]) :-
    pick(Literals).
