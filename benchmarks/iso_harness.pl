% Runs the patterns in iso.tst, and writes one line for each to report.txt. Any ISO Prolog can run it.

:- op(1200, fx, fixme).
:- op(1150, xfx, should_give).
:- op(1150, xfx, should_throw).
:- op(1150, xf, should_fail).

run_patterns :-
    open('iso.tst', read, Patterns),
    open('report.txt', write, Report),
    repeat,
    catch(read(Patterns, Pattern), error(Error, _), Pattern = unreadable(Error)),
    (   Pattern == end_of_file
    ->  !,
        close(Report)
    ;   findall(Verdict, verdict(Pattern, Verdict), [Found]),
        report(Report, Found, Pattern),
        fail
    ).

report(Report, Verdict, Pattern) :-
    functor(Verdict, Word, _),
    write(Report, Word),
    (   Verdict = failed(Outcome)
    ->  write(Report, '\t'), writeq(Report, Pattern),
        write(Report, '\t'), writeq(Report, Outcome)
    ;   true
    ),
    nl(Report),
    flush_output(Report).

verdict(Pattern, Verdict) :-
    (   Pattern = fixme(_)
    ->  Verdict = disabled
    ;   outcome(Pattern, Outcome),
        (   is_expected(Pattern, Outcome)
        ->  Verdict = passed
        ;   Verdict = failed(Outcome)
        )
    ).

outcome(unreadable(_), not_run) :- !.
outcome(Pattern, Outcome) :-
    arg(1, Pattern, Goal),
    catch(attempt(Pattern, Goal, Outcome), Ball, Outcome = threw(Ball)).

attempt((_ should_give multiple_solutions(Nth, Last, Each)), Goal, Outcome) :-
    !,
    findall(Nth-Each, Goal, Checks),
    (   each_holds(Checks, 0, Count),
        Nth = Count,
        call(Last)
    ->  Outcome = checked
    ;   Outcome = gave(Checks)
    ).
attempt(Pattern, Goal, Outcome) :-
    (   call(Goal)
    ->  (   Pattern = (_ should_give Check), call(Check)
        ->  Outcome = checked
        ;   Outcome = gave(Goal)
        )
    ;   Outcome = no_solution
    ).

each_holds([], Count, Count).
each_holds([Nth-Check|Checks], Before, Count) :-
    Nth is Before + 1,
    once(Check),
    each_holds(Checks, Nth, Count).

% The whole ball must be an instance of the expected one, its context included.
is_expected((_ should_give _), checked).
is_expected((_ should_fail), no_solution).
is_expected((_ should_throw Expected), threw(Ball)) :- subsumes_term(Expected, Ball).

% What the patterns assume. The files that they ask for hold the standard's example predicates, below.
iso_test_ensure_loaded(_).
iso_test_variant(X, Y) :- copy_term(Y, Copy), subsumes_term(X, Copy), subsumes_term(Copy, X).
iso_test_same_members(Xs, Ys) :- sort(Xs, Sorted), sort(Ys, Same), Sorted == Same.
iso_test_non_repositionable_stream(Stream) :- current_output(Stream).

:- dynamic(cat/0).
:- dynamic(dog/0).
:- dynamic(legs/2).
:- dynamic(insect/1).

cat.
dog :- true.
elk(X) :- moose(X).
legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).
insect(ant).
insect(bee).

a(1, f(_)).  a(2, f(_)).
b(1, 1).  b(1, 1).  b(1, 2).  b(2, 1).  b(2, 2).  b(2, 2).
d(1, 1).  d(1, 2).  d(1, 1).  d(2, 2).  d(2, 1).  d(2, 2).
