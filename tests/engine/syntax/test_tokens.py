import sys

import pytest

from bjdebug.engine.syntax import tokens
from bjdebug.engine.syntax.highlight import highlight

GRAMMAR = 'start: A\nA: "a"\nSPACE: " "\n%ignore SPACE\n'


@pytest.fixture
def compilations(monkeypatch):
    grammars, compile_grammar = [], tokens.compile_grammar
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(
        tokens, "compile_grammar", lambda text: grammars.append(text) or compile_grammar(text)
    )
    return grammars


def test_a_grammar_is_compiled_again_only_once_it_has_changed(tmp_path, compilations):
    path, changed = str(tmp_path / "kept"), GRAMMAR.replace('"a"', '"b"')
    patterns = [tokens.cached_pattern(grammar, path) for grammar in (GRAMMAR, GRAMMAR, changed)]
    assert patterns[0] == patterns[1] != patterns[2]
    assert compilations == [GRAMMAR, changed]


@pytest.mark.parametrize("damage", [lambda kept: kept[:-1], lambda kept: b"\xff" + kept])
def test_a_damaged_pattern_is_not_believed(tmp_path, compilations, damage):
    path = tmp_path / "kept"
    pattern = tokens.cached_pattern(GRAMMAR, str(path))
    path.write_bytes(damage(path.read_bytes()))
    assert tokens.cached_pattern(GRAMMAR, str(path)) == pattern
    assert len(compilations) == 2


def test_a_pattern_that_cannot_be_kept_is_still_used(tmp_path, compilations):
    assert "(?P<A>a)" in tokens.cached_pattern(GRAMMAR, str(tmp_path / "absent" / "kept"))


def test_highlighting_classifies_each_piece():
    text = "p(X) :- X is 0''', 'a b' = `c`. % d\n‘ /* open"
    assert [(kind, text[start:end]) for kind, start, end in highlight(text) if kind != "punctuation"] == [
        ("functor", "p"), ("variable", "X"), ("operator", ":-"), ("variable", "X"), ("operator", "is"),
        ("number", "0'''"), ("atom", "'a b'"), ("operator", "="), ("string", "`c`"), ("comment", "% d"),
        ("error", "‘"), ("comment", "/* open"),
    ]  # fmt: skip
