"""Small pieces of wording that reports and the screen share."""

from __future__ import annotations

import os

from bjdebug.engine.syntax.source import Span


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def short_place(span: Span | None) -> str:
    return "" if span is None else f"{os.path.basename(span.source.name)}:{span.line}"
