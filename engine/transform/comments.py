"""The comments inside rewritten clauses, each kept with the goal that it stood beside."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from bjdebug.engine.syntax.source import Source, Span
from bjdebug.engine.syntax.tokens import tokens

_COMMENT: Final = re.compile(r"%[^\n]*|/\*[\s\S]*?\*/")
_BETWEEN_GOALS: Final = frozenset({",", "(", ";", "->", "*->", ":-", "-->", "."})


class _Comment(NamedTuple):
    """It belongs to the goal that ends, if it `trails`, or else starts at the offset `anchor`."""

    span: Span
    trails: bool
    anchor: int


class Comments:
    """Each comment is handed out once."""

    def __init__(self) -> None:
        self._left: dict[Span, None] = {}
        self._anchored: dict[tuple[Source, bool, int], list[Span]] = {}

    def collect(self, span: Span) -> list[Span]:
        found = _comments_in(span)
        for comment in found:
            self._left[comment.span] = None
            self._anchored.setdefault((span.source, comment.trails, comment.anchor), []).append(comment.span)
        return [comment.span for comment in found]

    def before(self, span: Span | None) -> list[str]:
        return self.take(self._anchored.get((span.source, False, span.start), [])) if span else []

    def after(self, span: Span | None) -> list[str]:
        return self.take(self._anchored.get((span.source, True, span.end), [])) if span else []

    def drop_inside(self, span: Span) -> None:
        """For text that is printed as it was written."""
        if "%" in span.text or "/*" in span.text:
            self.take([comment.span for comment in _comments_in(span)])

    def take(self, comments: list[Span]) -> list[str]:
        left = [comment for comment in comments if comment in self._left]
        for comment in left:
            del self._left[comment]
        return [comment.text for comment in left]


def _comments_in(span: Span) -> list[_Comment]:
    source, position, end = span
    found: list[_Comment] = []
    leading: list[Span] = []
    last_end = position
    for token in tokens(source.text, position):
        if token.start >= end:
            break
        for match in _COMMENT.finditer(source.text, position, token.start):
            if "\n" in source.text[position : match.start()]:
                leading.append(Span(source, *match.span()))
            else:
                found.append(_Comment(Span(source, *match.span()), True, last_end))
        if source.text[token.start : token.end] not in _BETWEEN_GOALS:
            found += [_Comment(comment, False, token.start) for comment in leading]
            leading, last_end = [], token.end
        position = token.end
    return found + [_Comment(comment, False, end) for comment in leading]
