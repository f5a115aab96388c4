:- module(pure_input, [
    phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
    lazy_list_location/3, lazy_list_character_count/3, syntax_error/3
]).

% The text is read whole, so a grammar sees a plain list of codes, and so does the debugger.

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    b_setval('$parsed', input(file, File, Codes)),
    phrase(Grammar, Codes).

phrase_from_stream(Grammar, Stream) :-
    read_stream_to_codes(Stream, Codes),
    b_setval('$parsed', input(stream, Stream, Codes)),
    phrase(Grammar, Codes).

stream_to_lazy_list(Stream, Codes) :- read_stream_to_codes(Stream, Codes).

lazy_list_location(Location, Rest, Rest) :-
    (   nb_current('$parsed', input(Kind, Source, Codes)),
        place(Codes, Rest, 1, 0, 0, Place)
    ->  Location =.. [Kind, Source|Place]
    ;   proper_length(Rest, Left),
        Location = end_of_file-Left
    ).

% Fails unless Rest is a tail of Codes.
place(Codes, Rest, Line, Column, Count, Place) :-
    (   same_term(Codes, Rest)
    ->  Place = [Line, Column, Count]
    ;   Codes = [Code|Later],
        Next is Count + 1,
        (   Code == 0'\n
        ->  NextLine is Line + 1,
            place(Later, Rest, NextLine, 0, Next, Place)
        ;   NextColumn is Column + 1,
            place(Later, Rest, Line, NextColumn, Next, Place)
        )
    ).

lazy_list_character_count(Count, Rest, Rest) :-
    lazy_list_location(Location, Rest, _),
    (   arg(4, Location, Known)
    ->  Count = Known
    ;   Count = Location
    ).

syntax_error(Cause, Rest, _) :-
    lazy_list_location(Location, Rest, _),
    throw(error(syntax_error(Cause), Location)).
