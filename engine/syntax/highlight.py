"""Classifies the pieces of Prolog text, for colouring."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, Literal, TypeAlias

from bjdebug.engine.syntax.operators import Operators
from bjdebug.engine.syntax.tokens import NAMES, NUMBERS, Token, names_variable, tokens

Kind: TypeAlias = Literal[
    "comment", "variable", "atom", "functor", "operator", "number", "string", "punctuation", "error"
]

_FIXED_KINDS: Final[dict[str, Kind]] = {
    **dict.fromkeys(NUMBERS, "number"),
    "VARIABLE": "variable",
    "STRING": "string",
    "BACK_QUOTED": "string",
    "OPEN_QUOTE": "error",
    "STRAY": "error",
}


def highlight(text: str) -> Iterator[tuple[Kind, int, int]]:
    """(kind, start, end) for everything but white space, in order. Any text will do."""
    position = 0
    for token in tokens(text):
        # Only white space and comments lie between tokens.
        gap = text[position : token.start]
        if gap.strip():
            yield "comment", token.start - len(gap.lstrip()), position + len(gap.rstrip())
        if token.kind == "OPEN_COMMENT":
            yield "comment", token.start, len(text)
            return
        if token.kind == "FUNCTOR":
            yield "functor", token.start, token.end - 1
            yield "punctuation", token.end - 1, token.end
        elif token.kind != "EOF":
            yield _kind(text, token), token.start, token.end
        position = token.end


def _kind(text: str, token: Token) -> Kind:
    if token.kind not in NAMES:
        return _FIXED_KINDS.get(token.kind, "punctuation")
    word = text[token.start : token.end]
    if token.kind == "WORD" and names_variable(word):
        return "variable"
    if token.kind == "SYMBOL" or word in Operators.standard().names:
        return "operator"
    return "functor" if text.startswith("(", token.end) else "atom"
