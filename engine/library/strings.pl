:- module(strings, [dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4]).

indent_lines(Prefix, Text, Indented) :- indented(Text, not_blank, Prefix, Indented).

indent_lines(Filter, Prefix, Text, Indented) :- indented(Text, chosen_by(Filter), Prefix, Indented).

indented(Text, Test, Prefix, Indented) :-
    split_string(Text, "\n", "", Lines),
    prefixed(Lines, Test, Prefix, Longer),
    atomics_to_string(Longer, "\n", Indented).

prefixed([], _, _, []).
prefixed([Line|Lines], Test, Prefix, [New|Longer]) :-
    (   passes(Test, Line)
    ->  string_concat(Prefix, Line, New)
    ;   New = Line
    ),
    prefixed(Lines, Test, Prefix, Longer).

passes(not_blank, Line) :- \+ split_string(Line, "", " \t", [""]).
passes(chosen_by(Filter), Line) :- call(Filter, Line).

dedent_lines(Text, Dedented, Options) :-
    option(chars(Margin), Options, " \t"),
    option(tab(Width), Options, 0),
    '$dedented'(Text, Margin, Width, Dedented).

% Fills in {Name}, {Name,Default} and, with the option goals(true), {@Goal}.
interpolate_string(Template, String, Map, Options) :-
    '$template_parts'(Template, Parts),
    option(goals(RunsGoals), Options, false),
    filled(Parts, Map, RunsGoals, Texts),
    atomics_to_string(Texts, String).

filled([], _, _, []).
filled([Part|Parts], Map, RunsGoals, [Text|Texts]) :-
    text(Part, Map, RunsGoals, Text),
    filled(Parts, Map, RunsGoals, Texts).

text(text(Text), _, _, Text).
text(name(Name, Defaults), Map, _, Text) :-
    (   memberchk(Name=Value, Map)
    ->  format(string(Text), '~w', [Value])
    ;   Defaults = [Default]
    ->  Text = Default
    ;   existence_error(template_var, Name)
    ).
text(goal(Source), Map, RunsGoals, Text) :-
    (   RunsGoals == true
    ->  term_string(Goal, Source),
        format(string(Text), '~@', [Goal])
    ;   atomics_to_string(['{@', Source, '}'], Text)
    ).
