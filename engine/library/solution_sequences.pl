:- module(solution_sequences, [
    limit/2, offset/2, call_nth/2, distinct/1, distinct/2, order_by/2, findnsols/4, findnsols/5,
    group_by/4
]).

limit(Limit, Goal) :-
    (   Limit == infinite
    ->  call(Goal)
    ;   Limit > 0,
        numbered(Goal, Nth),
        (   Nth >= Limit
        ->  !
        ;   true
        )
    ).

offset(Skipped, Goal) :-
    (   Skipped >= 0
    ->  numbered(Goal, Nth),
        Nth > Skipped
    ;   domain_error(not_less_than_zero, Skipped)
    ).

call_nth(Goal, Wanted) :-
    (   var(Wanted)
    ->  numbered(Goal, Wanted)
    ;   must_be(integer, Wanted),
        Wanted < 1
    ->  domain_error(not_less_than_one, Wanted)
    ;   once(numbered(Goal, Wanted))
    ).

numbered(Goal, Nth) :-
    Counter = count(0),
    call(Goal),
    arg(1, Counter, Before),
    Count is Before + 1,
    nb_setarg(1, Counter, Count),
    Nth = Count.

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    Seen = seen([]),
    call(Goal),
    '$is_new'(Seen, Witness).

% Sorting is stable, so the last key is sorted on first.
order_by(Keys, Goal) :-
    must_be(list, Keys),
    term_variables(Goal, Variables),
    findall(Keys-Variables, Goal, Solutions),
    sort_by(Keys, [1], Solutions, Sorted),
    member(_-Variables, Sorted).

% Path leads from a solution to the cell of its key list that holds Key.
sort_by([], _, Solutions, Solutions).
sort_by([Key|Keys], Path, Solutions, Sorted) :-
    (   nonvar(Key),
        direction(Key, Order)
    ->  append(Path, [2], Next),
        sort_by(Keys, Next, Solutions, ByLaterKeys),
        append(Path, [1], KeyPath),
        sort(KeyPath, Order, ByLaterKeys, Sorted)
    ;   domain_error(order_specifier, Key)
    ).

direction(asc(_), @=<).
direction(desc(_), @>=).

group_by(By, Template, Goal, Bag) :-
    term_variables(By-Template, Kept),
    term_variables(Kept-Goal, All),
    append(Kept, Others, All),
    bagof(Template, Others^Goal, Bag).

findnsols(Size, Template, Goal, Chunk) :- findnsols(Size, Template, Goal, Chunk, []).

findnsols(Size, Template, Goal, Chunk, Tail) :-
    must_be(nonneg, Size),
    (   Size =:= 0
    ->  Chunk = Tail
    ;   copy_term(Template-Goal, Item-Copy),
        Found = found([], 0),
        '$or_at_last'(fill(Found, Size, Item, Copy), true),
        arg(1, Found, Newest),
        nb_setarg(1, Found, []),
        nb_setarg(2, Found, 0),
        reverse(Newest, Items),
        append(Items, Tail, Chunk)
    ).

% The soft cut makes Goal a scope of the audit, as findall/3 would, but takes solutions only on demand.
fill(Found, Size, Item, Goal) :-
    ( call(Goal) *-> true ),
    '$push'(Found, Item),
    arg(2, Found, Before),
    Count is Before + 1,
    nb_setarg(2, Found, Count),
    Count =:= Size.
