:- module(dcg_basics, [
    string/3, string_without/4, remainder/3, eos/2, eol/2,
    blank/2, blanks/2, blanks_to_nl/2, white/2, whites/2, nonblank/3, nonblanks/3,
    digit/3, digits/3, integer/3, float/3, number/3, xdigit/3, xdigits/3, xinteger/3,
    alpha_to_lower/3, atom/3, prolog_var_name/3
]).

% library(dcg/basics), with the two list arguments of each non-terminal written out.

string([], Rest, Rest).
string([Code|Codes], [Code|Text], Rest) :- string(Codes, Text, Rest).

string_without(Stops, Codes, Text, Rest) :-
    (   string(Stops)
    ->  string_codes(Stops, StopCodes)
    ;   StopCodes = Stops
    ),
    until(StopCodes, Codes, Text, Rest).

until(Stops, Codes, Text, Rest) :-
    (   Text = [Code|Later], Codes = [Code|More], \+ memberchk(Code, Stops)
    ->  until(Stops, More, Later, Rest)
    ;   Codes = [],
        Rest = Text
    ).

remainder(Rest, Rest, []).

eos([], []).

eol(Text, Rest) :-
    (   Text = [0'\n|After]
    ->  Rest = After
    ;   Text = [0'\r, 0'\n|After]
    ->  Rest = After
    ;   eos(Text, Rest)
    ).

% one(Class, Code)// reads a code of a class, and run(Class, Codes)// as many as there are.
one(Class, Code, [Code|Rest], Rest) :- nonvar(Code), code_type(Code, Class).

run(Class, Codes, Text, Rest) :-
    (   Codes = [Code|More], one(Class, Code, Text, Later)
    ->  run(Class, More, Later, Rest)
    ;   Codes = [],
        Rest = Text
    ).

blank(Text, Rest) :- one(space, _, Text, Rest).

blanks(Text, Rest) :- run(space, _, Text, Rest).

blanks_to_nl(Text, Rest) :-
    (   Text = [0'\n|After]
    ->  Rest = After
    ;   blank(Text, Later)
    ->  blanks_to_nl(Later, Rest)
    ;   eos(Text, Rest)
    ).

white(Text, Rest) :- one(white, _, Text, Rest).

whites(Text, Rest) :- run(white, _, Text, Rest).

nonblank(Code, [Code|Rest], Rest) :- code_type(Code, graph).

nonblanks(Codes, Text, Rest) :- run(graph, Codes, Text, Rest).

digit(Code, [Code|Rest], Rest) :- code_type(Code, digit).

digits(Codes, Text, Rest) :- run(digit, Codes, Text, Rest).

integer(Integer, Text, Rest) :-
    (   nonvar(Integer)
    ->  format(codes(Text, Rest), '~d', [Integer])
    ;   signed_digits(Codes, [], Text, Rest),
        number_codes(Integer, Codes)
    ).

signed_digits(Codes, Tail, Text, Rest) :-
    (   Text = [Sign|Unsigned], memberchk(Sign, [0'-, 0'+])
    ->  Codes = [Sign|Digits]
    ;   Unsigned = Text,
        Codes = Digits
    ),
    some_digits(Digits, Tail, Unsigned, Rest).

some_digits(Codes, Tail, Text, Rest) :-
    digits([Digit|Digits], Text, Rest),
    append([Digit|Digits], Tail, Codes).

number(Number, Text, Rest) :-
    (   nonvar(Number)
    ->  format(codes(Text, Rest), '~w', [Number])
    ;   signed_digits(Codes, Fraction, Text, AfterWhole),
        (   AfterWhole = [0'.|Decimals], some_digits(Digits, Exponent, Decimals, AfterFraction)
        ->  Fraction = [0'.|Digits]
        ;   AfterFraction = AfterWhole
        ),
        (   AfterFraction = [E|Power], memberchk(E, [0'e, 0'E])
        ->  Exponent = [0'e|PowerCodes],
            signed_digits(PowerCodes, [], Power, Rest),
            ( var(Fraction) -> Fraction = [0'., 0'0|Exponent] ; true )
        ;   Exponent = [],
            Rest = AfterFraction,
            ( var(Fraction) -> Fraction = [] ; true )
        ),
        number_codes(Number, Codes)
    ).

float(Float, Text, Rest) :-
    (   float(Float)
    ->  number(Float, Text, Rest)
    ;   number(Number, Text, Rest),
        float(Number),
        Float = Number
    ).

xdigit(Weight, [Code|Rest], Rest) :- code_type(Code, xdigit(Weight)).

xdigits(Weights, Text, Rest) :-
    (   Weights = [Weight|More], nonvar(Text), xdigit(Weight, Text, Later)
    ->  xdigits(More, Later, Rest)
    ;   Weights = [],
        Rest = Text
    ).

xinteger(Integer, Text, Rest) :-
    (   integer(Integer)
    ->  format(codes(Text, Rest), '~16r', [Integer])
    ;   xdigits([Weight|Weights], Text, Rest),
        hexadecimal(Weights, Weight, Integer)
    ).

hexadecimal([], Integer, Integer).
hexadecimal([Weight|Weights], SoFar, Integer) :-
    Next is SoFar * 16 + Weight,
    hexadecimal(Weights, Next, Integer).

alpha_to_lower(Lower, [Code|Rest], Rest) :-
    (   var(Code)
    ->  Code = Lower
    ;   code_type(Code, alpha),
        Code \== 0'_,
        \+ code_type(Code, digit),
        char_code(Char, Code),
        downcase_atom(Char, Small),
        atom_codes(Small, [Lower])
    ).

atom(Atom, Text, Rest) :-
    must_be(nonvar, Atom),
    format(codes(Text, Rest), '~w', [Atom]).

prolog_var_name(Name, [First|Text], Rest) :-
    (   First == 0'_
    ->  true
    ;   one(upper, First, [First], [])
    ),
    run(csym, Codes, Text, Rest),
    atom_codes(Name, [First|Codes]).
