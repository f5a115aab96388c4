% Parses JSON with a DCG, queries it, and prints it again.

:- module(json_parser, [main/0, json//1]).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(option)).

%!  json(-Value)// is semidet.
json(Value) --> blanks, value(Value), blanks.

value(object(Pairs)) --> "{", !, blanks, sequence(pair, `,`, Pairs), "}".
value([])            --> "[", blanks, "]", !.
value(Items)         --> "[", !, blanks, sequence(json, `,`, Items), "]".
value(String)        --> quoted(Codes), !, { string_codes(String, Codes) }.
value(Number)        --> number(Number), !.
value(Constant)      --> { member(Constant, [true, false, null]), atom_codes(Constant, Codes) }, Codes, !.
value(_)             --> remainder(Rest), { format(string(S), "~s", [Rest]), throw(bad_json(S)) }.

pair(Key=Value) --> blanks, quoted(Codes), { atom_codes(Key, Codes) }, blanks, ":", json(Value).

quoted(Codes) --> "\"", chars(Codes), "\"".

chars([C|Cs]) --> "\\", !, escape(C), chars(Cs).
chars([C|Cs]) --> [C], { C \== 0'" }, !, chars(Cs).
chars([])     --> [].

escape(0'\n) --> "n", !.
escape(0'\t) --> "t", !.
escape(Code) --> "u", !, xdigit(A), xdigit(B), xdigit(C), xdigit(D),
    { Code is A << 12 \/ B << 8 \/ C << 4 \/ D }.
escape(C)    --> [C].

peek(C), [C] --> [C].

pretty(object(Pairs), Indent) :- !,
    Inner is Indent + 2,
    write('{'),
    forall(member(Key=Value, Pairs),
           ( nl, tab(Inner), format("~q: ", [Key]), pretty(Value, Inner) )),
    format("~n~*c}", [Indent, 0' ]).
pretty(Value, _) :- writeq(Value).

at([], Value, Value).
at([Key|Keys], object(Pairs), Value) :- memberchk(Key=Inner, Pairs), at(Keys, Inner, Value).
at([Index|Keys], List, Value) :- is_list(List), nth0(Index, List, Inner), at(Keys, Inner, Value).

parse(Text, Value) :- string_codes(Text, Codes), phrase(json(Value), Codes).

main :-
    parse("{\"name\": \"Ada \\\"L\\\"\\n\", \"born\": 1815, \"ratio\": -1.5e-3, \c
           \"Tags\": [\"caf\\u00e9\", true, null, []], \"home\": {\"city\": \"London\", \"zip\": null}}", Json),
    pretty(Json, 0), nl,
    forall(at(Path, Json, null), (write('null at '), print(Path), nl)),
    Json = object(Pairs),
    option(born(Year), Pairs),
    option(died(Died), Pairs, unknown),
    format("~w-~w~n", [Year, Died]),
    at(['Tags', 0], Json, Tag),
    string_upper(Tag, Upper), string_length(Tag, Length),
    writeq(Upper/Length), nl,
    catch(parse("[1, oops]", _), Error, (write_canonical(Error), nl)),
    phrase(peek(C), `xy`, Rest),
    format("~c ~s~n", [C, Rest]).
