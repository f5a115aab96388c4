% ?- example(Model).
%
% A SAT solver that learns from conflicts,
% after Robbins, King and Howe, "Backjumping
% is exception handling" (2021): coroutines
% watch two literals of each clause, learnt
% clauses outlive a jump in the database,
% and the jumps are catch and throw.
%
% Literals are numbers, as in DIMACS files:
% 3 is variable 3, and -3 its negation. Try
% solve_file('my.cnf', Model), or
% solve(2, [[1, 2], [-1]], Model).
%
% It never backtracks. What is left to try
% lives in recovery goals, so the audit says
% "unknown" of a jump that passes a level.

:- use_module(library(dcg/basics)).

% learnt(Number, Clause), the newest first.
:- dynamic(learnt/2).
:- dynamic(folder/1).

:- prolog_load_context(directory, Folder),
   assertz(folder(Folder)).

example(Model) :-
    folder(Folder),
    atom_concat(Folder, '/small.cnf', File),
    solve_file(File, Model).

solve_file(File, Model) :-
    once(phrase_from_file(
        dimacs(Count, Clauses), File)),
    solve(Count, Clauses, Model).

% Model has one true literal for each of the
% variables 1..Count. State has one
% cell(Value, Level-Depth, Reason) for each:
% Reason is the clause that forced Value,
% Depth steps after that level's decision.
solve(Count, Clauses, Model) :-
    retractall(learnt(_, _)),
    findall(cell(_, _, _),
            between(1, Count, _), Cells),
    State =.. [state|Cells],
    catch(( post(Clauses, State),
            search(0, 0, State)
          ), unsatisfiable, fail),
    findall(L, holds(L, Cells), Model).

holds(Literal, Cells) :-
    nth1(Var, Cells, cell(Value, _, _)),
    Literal is Var * Value.

% --- Search ---

% Level decisions stand, and the first Known
% learnt clauses are watched. A jump undoes
% later watches, so they are posted again.
search(Level, Known, State) :-
    catch(decide(Level, Known, State),
          back_to(Level),
          resume(Level, Known, State)).

decide(Level, Known, State) :-
    (   free_variable(State, Var)
    ->  Next is Level + 1,
        set(Var, Next-0, decision, State),
        search(Next, Known, State)
    ;   true
    ).

resume(Level, Known, State) :-
    findall(Clause,
            ( learnt(N, Clause), N > Known ),
            Clauses),
    learnt_count(Count),
    post(Clauses, State),
    search(Level, Count, State).

free_variable(State, Var) :-
    functor(State, _, Count),
    between(1, Count, Var),
    arg(Var, State, cell(Value, _, _)),
    var(Value).

cell(Literal, State, Cell) :-
    Var is abs(Literal),
    arg(Var, State, Cell).

% Value, 1 or -1, comes last: binding it
% wakes the watchers, which read the rest.
set(Literal, Time, Reason, State) :-
    cell(Literal, State,
         cell(Value, Time, Reason)),
    Sign is sign(Literal),
    Value = Sign.

% --- Propagation ---

post([], _).
post([Literals|Clauses], State) :-
    sort(Literals, Clause),
    watch(Clause, Clause, State),
    post(Clauses, State).

% The literals of Clause that are not in
% Lits are false.
watch(Lits, Clause, State) :-
    (   viable(Lits, State, A, X, Rest)
    ->  watch(A, X, Rest, Clause, State)
    ;   conflict(Clause, State)
    ).

watch(A, X, Lits, Clause, State) :-
    (   nonvar(X)
    ->  true
    ;   viable(Lits, State, B, Y, Rest)
    ->  (   nonvar(Y)
        ->  true
        ;   when((nonvar(X) ; nonvar(Y)),
                 watch([A, B|Rest],
                       Clause, State))
        )
    ;   force(A, Clause, State)
    ).

% The first literal that is true or free.
viable([L|Lits], State, Lit, Value, Rest) :-
    cell(L, State, cell(V, _, _)),
    (   nonvar(V),
        V * L < 0
    ->  viable(Lits, State, Lit, Value, Rest)
    ;   Lit-Value-Rest = L-V-Lits
    ).

force(Literal, Clause, State) :-
    selectchk(Literal, Clause, Reason),
    timed(Reason, State, [], Timed),
    (   Timed = [Level-Before-_|_]
    ->  Depth is Before + 1
    ;   Level-Depth = 0-0
    ),
    set(Literal, Level-Depth, Reason, State).

% Add literals to a set of Level-Depth-Lit,
% the latest first. Level 0 holds for good,
% so its literals are left out.
timed([], _, Timed0, Timed) :-
    sort(0, @>, Timed0, Timed).
timed([L|Lits], State, Timed0, Timed) :-
    cell(L, State, cell(_, Time, _)),
    (   Time = 0-_
    ->  Timed1 = Timed0
    ;   Timed1 = [Time-L|Timed0]
    ),
    timed(Lits, State, Timed1, Timed).

% --- Learning ---

conflict(Clause, State) :-
    timed(Clause, State, [], Timed),
    analyse(Timed, State).

% Replace the latest literal by its reason
% until it is alone on its level: the first
% unique implication point. The clause then
% forces it on the second latest level.
analyse([], _) :-
    throw(unsatisfiable).
analyse([Level-_-Lit|Older], State) :-
    (   Older = [Level-_-_|_]
    ->  cell(Lit, State, cell(_, _, Reason)),
        timed(Reason, State, Older, Timed),
        analyse(Timed, State)
    ;   pairs_values(Older, Lits),
        learn([Lit|Lits]),
        (   Older = [Back-_-_|_]
        ->  throw(back_to(Back))
        ;   throw(back_to(0))
        )
    ).

learn(Clause) :-
    learnt_count(Count),
    Number is Count + 1,
    asserta(learnt(Number, Clause)).

learnt_count(Count) :-
    (   learnt(Newest, _)
    ->  Count = Newest
    ;   Count = 0
    ).

% --- DIMACS files ---

dimacs(Count, Clauses) -->
    gap, "p", blanks, "cnf", blanks,
    integer(Count), blanks, integer(_),
    gap, clauses(Clauses).

clauses([Clause|Clauses]) -->
    literals(Clause), !,
    clauses(Clauses).
% SATLIB's files end with a percent sign.
clauses([]) -->
    ( "%" -> remainder(_) ; [] ).

literals(Literals) -->
    integer(Literal), gap,
    (   { Literal =:= 0 }
    ->  { Literals = [] }
    ;   { Literals = [Literal|Rest] },
        literals(Rest)
    ).

% White space and comment lines.
gap -->
    blanks,
    (   "c"
    ->  string_without(`\n`, _), gap
    ;   []
    ).
