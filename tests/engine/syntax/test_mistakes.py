import pytest

from tests.loading import load_errors


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("p :- q(a.", "1:9", "expected `)` to close the `(` at line 1, column 7, but found the full stop"),
        ("p([a)).", "1:5", "expected `]` to close the `[` at line 1, column 3"),
        ("p :- q).", "1:7", "this `)` closes no bracket"),
        ("p :- q, .", "1:9", "expected a term after `,`, but found the full stop"),
        ("p(a,,b).", "1:5", "expected a term after `,`, but found `,`"),
        ("p([a|b,c]).", "1:7", "a list ends after its tail"),
        ("p :-\n  q\n  r.", "3:3", "a comma or full stop is missing before `r`, at the end of line 2"),
        ("p(a)", "1:5", "the last clause has no full stop"),
        ("p(a).q(b).", "1:5", "a full stop needs a space"),
        ("p (a).", "1:3", "no space is allowed between `p` and the `(`"),
        ("Parent(a).", "1:7", "the variable `Parent` cannot take arguments"),
        ("p :- 1 <= 2.", "1:8", "did you mean `=<`?"),
        ("p :- 1 != 2.", "1:8", "did you mean `\\=`?"),
        ("p :- a = b = c.", "1:12", "operator priority clash"),
        (":- mode p(+).", "1:9", "`mode` is not a prefix operator; write `mode(...)`"),
        ("p('abc).", "1:3", "this quote is never closed"),
        ("p. /* q.", "1:4", "this comment is never closed"),
        ("p('C:\\data').", "1:6", "unknown escape `\\d`"),
        ("p('\\x110000\\').", "1:4", "no character has this code"),
        ("p(2'102).", "1:3", "not all digits of base 2"),
        ("p(1.0e999).", "1:3", "too large for a float"),
        ("p(1r3).", "1:4", "rational numbers are not supported"),
        ("p(‘a’).", "1:3", "‘ is a typographic quote; Prolog needs the plain '"),
        ("p(“a”).", "1:3", '“ is a typographic quote; Prolog needs the plain "'),
        ("p(«a»).", "1:3", '« is a typographic quote; Prolog needs the plain "'),
        ("p(´a´).", "1:3", "´ is a typographic quote; Prolog needs the plain '"),
        ("p('a’).", "1:3", "this quote is never closed; ’ is a typographic quote"),
        ('p("a”).\nq("b").', "1:3", "this quote is not closed on its line; ” is a typographic quote"),
        ("p('don't').", "1:8", "a quote inside one is written twice"),
        ("p ← q.", "1:3", "did you mean `:-`?"),
        ("p :- 1 ≤ 2.", "1:8", "did you mean `=<`?"),
        ("/* a /* b */ c */ p.", "1:16", "comments do not nest"),
        ("p(X) :- X = +.\nq(1).", "2:1", "`+.` is read as one symbol; put a space before the full stop"),
        ("p :– q.", "1:3", "– is a typographic dash"),
        ("p(a\u200b).", "1:4", "U+200B"),
        ("p('a. % b' c).", "1:12", "expected an operator or a comma before `c`"),
    ],
)
def test_an_error_names_its_place_and_cause(text, place, cause):
    [error] = load_errors(text)
    assert error.startswith(f"main.pl:{place}: error: syntax error: ")
    assert cause in error


def test_every_error_of_a_file_is_listed_once():
    lines = [
        "a(1.",
        "fine('x. y').",
        "b :- write('open), nl.",
        "fine('z').",
        "c(1)",
        "d(1 2).",
        "e :- write(“hi”).",
        "f :- ,",
        "    g.",
        "g :- X = ´a´.",
        "h",
    ]
    places = [error.split(": ")[0].removeprefix("main.pl:") for error in load_errors("\n".join(lines))]
    assert places == ["1:4", "3:12", "6:1", "6:5", "7:12", "8:6", "10:10", "11:2"]
