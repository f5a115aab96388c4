import codecs

import pytest

from tests.loading import Loaded, clean_answers, load_errors

TEXT = "% Größe\nword(café, 'naïve\\\n€').\nword(Été, \"a\nb\") :-\n    Été = 0'é.\n"
ANSWERS = ["X = café, Y = 'naïve€'", 'X = 233, Y = "a\\nb"']
FORMS = {
    "utf-8": TEXT.encode(),
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16-le with a mark": codecs.BOM_UTF16_LE + TEXT.encode("utf-16-le"),
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16-le": TEXT.encode("utf-16-le"),
    "utf-16-be": TEXT.encode("utf-16-be"),
    "utf-16 with crlf": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "utf-32": TEXT.encode("utf-32"),
    "declared windows-1252": f":- encoding(cp1252).\n{TEXT}".encode("cp1252"),
    "declared utf-8": f":- encoding(utf8).\n{TEXT}",
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "shebang": f"#!/usr/bin/env swipl\n{TEXT}",
    "shebang after a mark": f"#!/usr/bin/env swipl\r\n{TEXT}".encode("utf-8-sig"),
    "no final newline": TEXT.rstrip(),
    "final comment": f"{TEXT}% end",
    "ctrl-z": f"{TEXT}\x1a",
    "no-break spaces": TEXT.replace(" ", "\xa0"),
    "tabs and form feeds": TEXT.replace(" ", "\t") + "\f",
    "joined files": f"\ufeffother.\n\ufeff{TEXT}",
}


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_form_gives_the_clean_result(form):
    assert clean_answers(FORMS[form], "word(X, Y)") == ANSWERS
    assert clean_answers({"main.pl": ":- include(a).", "a.pl": FORMS[form]}, "word(X, Y)") == ANSWERS


def test_undeclared_windows_1252_is_read_with_a_warning_at_the_first_guess():
    loaded = Loaded(TEXT.encode("cp1252"), "word(X, Y)")
    assert loaded.answers == ANSWERS
    [warning] = loaded.warnings
    assert warning.startswith("main.pl:2:9: warning: the file is not UTF-8, so it was read as Windows-1252")


def test_a_guess_that_touches_only_comments_needs_no_warning():
    assert clean_answers("% Größe\np.".encode("cp1252"), "p") == ["true"]


def test_a_stray_byte_leaves_the_rest_of_a_utf_8_file_as_it_is():
    assert clean_answers(b"% caf\xe9\n" + TEXT.encode(), "word(X, Y)") == ANSWERS
    loaded = Loaded(TEXT.encode().replace("ï".encode(), b"\xef"), "word(X, Y)")
    assert loaded.answers == ANSWERS
    [warning] = loaded.warnings
    assert warning.startswith("main.pl:2:15: warning: the file is UTF-8 but for some bytes")


def test_windows_1252_that_spells_some_utf_8_by_chance_is_still_windows_1252():
    assert Loaded("p('„groß“ für').".encode("cp1252"), "p(X)").answers == ["X = '„groß“ für'"]


def test_a_declared_encoding_is_believed():
    assert clean_answers(b":- encoding(iso_latin_1).\np('\xc3\xa9').", "p(_A), atom_length(_A, N)") == [
        "N = 2"
    ]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_places_count_lines_and_characters_in_any_form(newline, encoding):
    data = newline.join(["#!swipl", "p.", "é(é é)."]).encode(encoding)
    assert load_errors(data)[0].startswith("main.pl:3:5: ")


def test_a_damaged_file_is_refused_at_the_damage():
    assert load_errors(codecs.BOM_UTF8 + b"p.\nq('\xff').") == [
        "main.pl:2:4: error: the file starts as UTF-8, but is not valid UTF-8 here"
    ]


def test_a_binary_file_gets_one_message():
    assert load_errors(bytes(range(256))) == ["error: main.pl is not Prolog text: it holds binary data"]


def test_rich_text_gets_one_message():
    assert load_errors("{\\rtf1\\ansi\n\\f0 p.\\\n}") == [
        "error: main.pl is Rich Text (RTF); save it as plain text"
    ]


@pytest.mark.parametrize("text", ["", "\n", "% nothing", "#!swipl", "\ufeff"])
def test_a_file_may_hold_no_clause(text):
    assert clean_answers(text, "true") == ["true"]
