import pytest

from tests.loading import Loaded, clean_answers, load_errors

HOOK = "attr_unify_hook(_, _) :- write({0}).\n"
HEADER = ":- module({0}, []).\n"


def test_a_module_exports_predicates_and_operators():
    files = {
        "main.pl": ":- use_module(rules, [rule/1 as law]).\np(a ==> b).",
        "rules.pl": ":- module(rules, [rule/1, op(700, xfx, ==>)]).\nrule(a ==> b).",
    }
    assert clean_answers(files, "p(X), law(X), rules:rule(X), lists:append([], [], _)") == ["X = (a==>b)"]


@pytest.mark.parametrize(
    "other",
    [
        ":- module(b, []).\nhelper(2).",
        "helper(2).\n:- module(b, []).",
        ":- module(b, []).\n:- dynamic helper/1.",
        ":- module(b, []).\n:- multifile helper/1.\nhelper(2).",
        "b:helper(2).",
        "b:(helper(2) :- true).",
    ],
)
def test_a_name_defined_by_two_modules_is_an_error(other):
    [error] = load_errors({"a.pl": ":- module(a, []).\nhelper(1).\n:- use_module(b).", "b.pl": other})
    assert "helper/1 is defined both by module b and by module a (a.pl:2)" in error


@pytest.mark.parametrize("program", ["a:p(1).\nb:p(2).", "a:p --> [].\nb:p --> []."])
def test_neighbouring_clauses_of_two_modules_are_not_merged(program):
    assert "defined both by module b and by module a" in load_errors(program)[0]


@pytest.mark.parametrize(
    ("body", "exports", "warned"),
    [("last([1], X)", "", True), ("last([1], X)", "last/2", False), ("a:last([1], X)", "", False)],
)
def test_a_private_predicate_never_hides_the_librarys_in_silence(body, exports, warned):
    files = {
        "main.pl": f"p(X) :- {body}.\n:- use_module(a).",
        "a.pl": f":- module(a, [{exports}]).\nlast(_, mine).\nq :- last(_, _).",
    }
    warning = (
        "main.pl:1:1: warning: this calls module a's last/2, not the library's; "
        "all modules share one namespace here, so rename it"
    )
    assert Loaded(files).warnings == [warning] * warned


def test_naming_a_library_does_not_get_past_the_programs_definition_in_silence():
    [warning] = Loaded("p :- lists:member(_, []).\nlast(L, X) :- lists:last(L, X).").warnings
    assert warning.startswith("main.pl:2:1: warning: this calls the program's last/2, not the library's")


def test_an_export_that_is_not_defined_gets_a_warning():
    assert Loaded(":- module(a, [p/0, g//0, append/3, gone/1]).\np.\ng --> [].").warnings == [
        "main.pl:1:1: warning: module a exports gone/1, which is not defined"
    ]


def test_a_module_directive_in_a_comment_declares_nothing():
    files = {"main.pl": ":- multifile p/1.\np(1).\n:- [a].", "a.pl": "/*\n:- module(a, []).\n*/\np(2)."}
    assert clean_answers(files, "p(X)") == ["X = 1", "X = 2"]


def test_modules_add_to_a_multifile_predicate_by_naming_its_module():
    files = {
        "main.pl": ":- multifile p/1.\np(1).\n:- use_module(a).",
        "a.pl": ":- module(a, []).\n:- multifile user:p/1.\nuser:p(2).",
    }
    assert clean_answers(files, "p(X)") == ["X = 1", "X = 2"]


@pytest.mark.parametrize("text", [HEADER + HOOK, HOOK + HEADER, "{0}:" + HOOK])
def test_each_module_has_its_own_unify_hook(text):
    files = {
        "main.pl": ":- use_module(a), use_module(b).",
        "a.pl": text.format("a"),
        "b.pl": text.format("b"),
    }
    loaded = Loaded(files, "put_attr(X, b, 1), put_attr(Y, a, 2), X = 0, Y = 0")
    assert (loaded.output, loaded.warnings) == ("ba", [])


def test_a_module_reads_strings_in_its_own_way():
    files = {
        "main.pl": ':- set_prolog_flag(double_quotes, chars), use_module(a).\nr("x").',
        "a.pl": ':- module(a, []).\np("x").\n:- set_prolog_flag(double_quotes, codes).\nq("x").',
    }
    assert clean_answers(files, "p(P), q(Q), r(R)") == ['P = "x", Q = [120], R = [x]']
