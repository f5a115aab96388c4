% Writes a log file, reads it back line by line, and prints a report.

:- use_module(library(readutil)).
:- use_module(library(aggregate)).
:- initialization(main, main).

:- dynamic hit/4.

sample("2024-03-01 GET /index.html 200 5120").
sample("2024-03-01 GET /about.html 200 1024  ").
sample("# rotated").
sample("2024-03-02 POST /login 403 87").
sample("").
sample("2024-03-02 GET /index.html 200 1234567").
sample("2024-03-03 GET /Img/Logo.PNG 404 zero").

write_log(File) :-
    setup_call_cleanup(open(File, write, Out), forall(sample(Line), writeln(Out, Line)), close(Out)).

read_log(File) :-
    open(File, read, In),
    repeat,
    line_count(In, LineNo),
    read_line_to_string(In, Line),
    (   Line == end_of_file
    ->  !, close(In)
    ;   catch(store(Line), error(type_error(Type, Found), _),
              format("line ~d: ~w expected, found ~q~n", [LineNo, Type, Found])),
        fail
    ).

store(Line) :- ( Line == "" ; sub_string(Line, 0, 1, _, "#") ), !.
store(Line) :-
    normalize_space(string(Clean), Line),
    split_string(Clean, " ", "", [Date, _Verb, Path0, Status0, Size0]),
    split_string(Date, "-", "", Fields),
    maplist(number_string, [Y, M, D], Fields),
    string_lower(Path0, Lower), atom_string(Path, Lower),
    number_codes(Status, Status0),
    term_string(Size, Size0),
    must_be(integer, Size),
    assertz(hit(date(Y, M, D), Path, Status, Size)).

by_count(Order, _-A, _-B) :- ( A >= B -> Order = (<) ; Order = (>) ).

main :-
    tmp_file(log, File),
    write_log(File),
    read_log(File),
    delete_file(File),
    aggregate_all(sum(S), hit(_, _, _, S), Total),
    format("~`=t~40|~n~tTraffic~t~40|~n~`=t~40|~n"),
    forall(aggregate(r(count, sum(S)), D^St^hit(D, Path, St, S), r(N, Bytes)),
           ( Share is 100 * Bytes / Total,
             format("~w~t~14|~t~d~3+~t~D~13+~t~2f%~10+~n", [Path, N, Bytes, Share]) )),
    findall(Status, hit(_, _, Status, _), Statuses),
    msort(Statuses, Sorted), clumped(Sorted, Counts),
    predsort(by_count, Counts, Ranked), print(Ranked), nl,
    findall(Day-Size, hit(Day, _, _, Size), Pairs),
    group_pairs_by_key(Pairs, Days),
    forall(member(date(Y, M, D)-Sizes, Days),
           ( sum_list(Sizes, Sum), length(Sizes, Len), max_list(Sizes, Max), Mean is Sum / Len,
             format("~d-~|~`0t~d~2+-~|~`0t~d~2+ mean ~w max ~e~n", [Y, M, D, Mean, Max]) )),
    hit(_, Page, 200, _), file_name_extension(Base, Ext, Page), !,
    atomic_list_concat(Parts, /, Base), last(Parts, Name),
    sub_atom(Name, 0, 1, _, First), upcase_atom(First, Capital), sub_atom(Name, 1, _, 0, Others),
    format(atom(Title), "~a~a (~a)", [Capital, Others, Ext]),
    writeq(Title), nl.
