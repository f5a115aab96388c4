:- module(pure_input, [phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2]).

% The text is read whole, so a grammar sees a plain list of codes, and so does the debugger.

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    phrase(Grammar, Codes).

phrase_from_stream(Grammar, Stream) :-
    read_stream_to_codes(Stream, Codes),
    phrase(Grammar, Codes).
