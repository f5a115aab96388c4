import pytest

from bjdebug.engine.syntax.operators import Operators
from bjdebug.engine.syntax.reader import PrologSyntaxError, Reader, parse_number, read_one
from bjdebug.engine.syntax.source import Source
from bjdebug.engine.syntax.writer import format_term
from bjdebug.engine.terms import String, split_list
from tests.generated_text import shape
from tests.oracles import needs_gprolog, needs_swipl, run_gprolog, run_swipl

# Text, and the same term without operators or escapes that need thought.
EVERYWHERE = {
    "a :- b, c ; d -> e": ":-(a,;(','(b,c),->(d,e)))",
    "1 - 2 - 3 ^ 4 ^ 5": "-(-(1,2),^(3,^(4,5)))",
    "a - -1": "-(a,-1)",
    "a-1": "-(a,1)",
    "-(1)": "-(1)",
    "- (1) ^ 2": "-(^(1,2))",
    "-1 ^ 2": "^(-1,2)",
    "- - a": "-(-(a))",
    "\\+ (a, b)": "\\+(','(a,b))",
    "1 is(2)": "is(1,2)",
    "f(+, [-|*], (:-))": "f(+,[-|*],:-)",
    "{a, b}": "{}(','(a,b))",
    "[a, b|[c]]": "[a,b,c]",
    "[ ]": "[]",
    "a /* . */ + % .\n b": "+(a,b)",
    "[0'a, 0''', 0'\\n, 0'\\\\, 0'%, 0'.]": "[97,39,10,92,37,46]",
    "[0xfF, 0o17, 0b101, 1.5e2, 1.0E-1]": "[255,15,5,150.0,0.1]",
    "'a\\x62\\\\143\\'": "abc",
    "'a\\\nb'": "ab",
    "'it''s'": "'it\\'s'",
}
SWI_ONLY = {
    "- 1": "-(1)",
    "'-'-1": "-(-,1)",
    "(+;*)": ";(+,*)",
    "- = a": "=(-,a)",
    "f(a :- b)": "f(:-(a,b))",
    "(dynamic a/1, b/2)": "dynamic(','(/(a,1),/(b,2)))",
    "[1_000, 1 000, 36'z, 1e3, 0' ]": "[1000,1000,35,1000.0,32]",
    "'\\u00e9\\s\\c\n  \\U0001F600'": "'é 😀'",
    "`ab`": "[97,98]",
    "123456789012345678901234567890": "123456789012345678901234567890",
    "f( )": "f()",
}
STANDARD_ONLY = {"- 1": "-1", '"ab"': "[97,98]", "'.'(a, [])": "[a]"}


def read(text, iso=False):
    return read_one(Source("text", text), Operators.standard(iso), "codes" if iso else "string", iso=iso)


def cases(iso):
    return EVERYWHERE | (STANDARD_ONLY if iso else SWI_ONLY)


@pytest.mark.parametrize(("text", "iso"), [(text, iso) for iso in (False, True) for text in cases(iso)])
def test_text_reads_as_its_plain_form(text, iso):
    assert shape(read(text, iso).term) == shape(read(cases(iso)[text], iso).term)


@pytest.mark.parametrize(
    ("run", "iso"),
    [pytest.param(run_swipl, False, marks=needs_swipl), pytest.param(run_gprolog, True, marks=needs_gprolog)],
)
def test_real_prologs_read_them_alike(run, iso):
    program = "".join(f"same(({text}), ({plain})).\n" for text, plain in cases(iso).items())
    verdicts = run(program, "forall(same(A, B), (A == B -> write(y) ; writeq(A)))")
    assert verdicts == "y" * len(cases(iso))


def test_plain_forms_are_the_terms_they_spell():
    assert shape(read('f(a, [1|2.5], "s", {})').term) == (
        "f", "a", ("[|]", 1, shape(2.5)), (String, "s"), "{}",
    )  # fmt: skip


def test_a_prefix_operator_may_exceed_the_priority_of_its_place():
    assert shape(read("a = \\+ b, c").term) == (",", ("=", "a", ("\\+", "b")), "c")


@pytest.mark.parametrize(
    "text", ["f(a :- b)", "a = \\+ b", "- = a", "1_000", "1e3", "'\\e'", "'a\nb'", "f()"]
)
def test_the_standard_refuses_what_only_swi_prolog_allows(text):
    read(text)
    with pytest.raises(PrologSyntaxError):
        read(text, iso=True)


@pytest.mark.parametrize(("form", "plain"), [("codes", "[97]"), ("chars", "[a]"), ("atom", "a")])
def test_double_quotes_follow_the_flag(form, plain):
    term = read_one(Source("text", '"a"'), Operators.standard(), form).term
    assert shape(term) == shape(read(plain).term)


def test_variables_keep_their_names():
    found = read("f(X, _, _Y, Émile, X, _)")
    assert list(found.variables) == ["X", "_Y", "Émile"]
    assert found.singletons == ["_Y", "Émile"]
    assert found.term.args[0] is found.term.args[4] is found.variables["X"]
    assert found.term.args[1] is not found.term.args[5]


def test_clauses_and_goals_keep_their_places():
    text = "% p\nfirst.\n\np(X) :-\n    (q(X) ; - X < 1),\n    [a|X] = f(). % end"
    reader = Reader(Source("text", text))
    assert reader.read(Operators.standard()).span.text == "first."
    rule = reader.read(Operators.standard())
    assert (str(rule.span), rule.span.text) == ("text:4", text[12:-6])
    _, (_, _, ((_, _, branches), unification)) = rule.layout[2]
    places = [text[start:end] for start, end, _ in (*branches, unification, *unification[2])]
    assert places == ["q(X)", "- X < 1", "[a|X] = f()", "[a|X]", "f()"]
    assert reader.read(Operators.standard()) is None


@pytest.mark.parametrize(
    ("text", "number"), [(" 12", 12), ("-0x10", -16), ("+1.5", 1.5), ("0'a", 97), ("1 ", None), ("- 1", None)]
)
def test_a_number_is_parsed_alone(text, number):
    assert parse_number(text) == number


def test_a_million_element_list_reads_and_writes():
    text = f"[{','.join(['7'] * 1_000_000)}]"
    term = read(text).term
    assert len(split_list(term)[0]) == 1_000_000
    assert format_term(term, Operators.standard()) == text


@pytest.mark.parametrize(
    ("before", "after"), [("f(", ")"), ("[", "]"), ("{", "}"), ("a,", ""), ("", "+a"), ("\\+ ", "")]
)
def test_nesting_has_no_limit(before, after):
    text = before * 30_000 + "[]" + after * 30_000
    written = format_term(read(text).term, Operators.standard())
    assert written.replace(" ", "") == text.replace(" ", "")


def test_integers_are_not_held_to_the_length_that_python_converts():
    assert read("1" + "0" * 20_000).term == 10**20_000
    assert format_term(1 - 10**20_000, Operators.standard()) == "-" + "9" * 20_000
