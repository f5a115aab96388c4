% ?- queens(6, Columns).
%
% N queens with backjumping by failure and
% the database, after Bruynooghe, "Enhancing
% a search algorithm to perform intelligent
% backtracking" (2004).
%
% A row with no column left notes which row
% to go back to, and fails. Rows in between
% see the note and fail too. No ball is
% thrown, so the audit has nothing to check.

% The search is failing back to this row.
:- dynamic(back_to/1).
% culprit(Row, Earlier): the queen of row
% Earlier ruled out a column of Row.
:- dynamic(culprit/2).

queens(N, Columns) :-
    retractall(back_to(_)),
    place(1, N, [], Columns).

% Placed holds Row-Column, latest first.
place(Row, N, Placed, [Column|Columns]) :-
    Row =< N,
    retractall(culprit(Row, _)),
    column(Row, N, Placed, Column),
    Next is Row + 1,
    place(Next, N, [Row-Column|Placed],
          Columns).
% To look for another solution, every row
% has to be retried in turn.
place(Row, N, Placed, []) :-
    Row > N,
    forall(( member(Earlier-_, Placed),
             Earlier < N
           ), blame(N, Earlier)).

column(Row, N, Placed, Column) :-
    between(1, N, Column),
    resume(Row),
    (   attacker(Placed, Row-Column, By)
    ->  blame(Row, By),
        fail
    ;   true
    ).
% The dead end. It resumes too, or a jump to
% a row in its last column would never land.
column(Row, _, _, _) :-
    resume(Row),
    setof(R, culprit(Row, R), Rows),
    append(Others, [Latest], Rows),
    blame_all(Others, Latest),
    assertz(back_to(Latest)),
    fail.

% Fails while a jump is passing this row.
resume(Row) :-
    (   back_to(Target)
    ->  Target =:= Row,
        retractall(back_to(_))
    ;   true
    ).

% The earliest row that attacks the square.
attacker([_|Placed], Square, By) :-
    attacker(Placed, Square, By).
attacker([By-C|_], Row-Column, By) :-
    (   C =:= Column
    ->  true
    ;   abs(C - Column) =:= Row - By
    ).

blame(Row, Earlier) :-
    (   culprit(Row, Earlier)
    ->  true
    ;   assertz(culprit(Row, Earlier))
    ).

blame_all([], _).
blame_all([Earlier|Rows], Row) :-
    blame(Row, Earlier),
    blame_all(Rows, Row).
