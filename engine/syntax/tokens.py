"""The terminals of `prolog.lark`, compiled by Lark and joined into one scanner."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Final, NamedTuple

GRAMMAR_PATH: Final = os.path.join(os.path.dirname(__file__), "prolog.lark")

NUMBERS: Final = frozenset({"INTEGER", "FLOAT", "BASED", "GROUPED", "CHARACTER"})
NAMES: Final = frozenset({"NAME", "WORD", "SYMBOL", "QUOTED"})
# Tokens that no term starts with.
CLOSERS: Final = frozenset({"COMMA", "BAR", "CLOSE", "CLOSE_LIST", "CLOSE_CURLY", "END", "EOF"})


class Token(NamedTuple):
    """`kind` is a terminal of the grammar, or EOF."""

    kind: str
    start: int
    end: int


def compile_grammar(grammar: str) -> str:
    """A pattern that skips what the grammar ignores, then matches one terminal in a group of its name."""
    from lark import Lark

    lark = Lark(grammar, parser=None, lexer="basic")
    terminals = sorted(lark.terminals, key=lambda terminal: -terminal.priority)
    ignored = [t.pattern.to_regexp() for t in terminals if t.name in lark.ignore_tokens]
    kept = [f"(?P<{t.name}>{t.pattern.to_regexp()})" for t in terminals if t.name not in lark.ignore_tokens]
    return f"(?:{'|'.join(ignored)})*(?:{'|'.join(kept)}|(?P<EOF>\\Z))"


@cache
def scanner() -> re.Pattern[str]:
    """Matches at every offset. Lark's own loop, which counts lines and builds tokens, is far slower."""
    with open(GRAMMAR_PATH, encoding="utf-8") as file:
        grammar = file.read()
    bytecode = __spec__.cached
    return re.compile(
        cached_pattern(grammar, f"{bytecode}.pattern") if bytecode else compile_grammar(grammar)
    )


def cached_pattern(grammar: str, path: str) -> str:
    """Keeps Lark's work as Python keeps bytecode, since it takes longer than all the rest of a start."""
    # The key comes last, so that a file which was cut short is never believed.
    key = f"\0{os.stat(__file__).st_mtime_ns}\0{grammar}"
    with suppress(OSError, UnicodeError), open(path, encoding="utf-8", newline="") as file:
        if (kept := file.read()).endswith(key):
            return kept.removesuffix(key)
    pattern = compile_grammar(grammar)
    if not sys.dont_write_bytecode:
        draft = f"{path}.{os.getpid()}"
        with suppress(OSError):
            with open(draft, "w", encoding="utf-8", newline="") as file:
                file.write(pattern + key)
            os.replace(draft, path)
    return pattern


def tokens(text: str, offset: int = 0) -> Iterator[Token]:
    """The tokens from `offset` on. The last is EOF."""
    for match in scanner().finditer(text, offset):
        kind = match.lastgroup or "EOF"
        yield Token(kind, *match.span(kind))
        if kind == "EOF":
            return


def token_at(text: str, offset: int) -> Token:
    return next(tokens(text, offset))


def names_variable(word: str) -> bool:
    return word[0] == "_" or word[0].isupper()
