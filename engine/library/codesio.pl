:- module(codesio, [
    format_to_codes/3, write_to_codes/2, with_output_to_codes/2, read_from_codes/2,
    read_term_from_codes/3, open_codes_stream/2
]).

format_to_codes(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).

write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).

with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

read_from_codes(Codes, Term) :- read_term_from_atom(Codes, Term, []).

read_term_from_codes(Codes, Term, Options) :- read_term_from_atom(Codes, Term, Options).

open_codes_stream(Codes, Stream) :- open_string(Codes, Stream).
