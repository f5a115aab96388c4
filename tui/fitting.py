"""Abbreviating terms to the room that a line has for them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from rich.text import Text

from bjdebug.traces.snapshots import Detail, Snapshot
from bjdebug.traces.views import ELLIPSIS, View
from bjdebug.tui.styles import prolog

# Each shows more than the one before. Cutting the text off instead would hide the last arguments.
_DETAILS: Final = (
    Detail(1, 1, 20),
    Detail(2, 1, 20),
    Detail(4, 1, 30),
    Detail(4, 2, 40),
    Detail(4, 3, 60),
    Detail(6, 8, 100),
    Detail(12, 40, 200),
)
_FIRST_TRY: Final = 4
MIN_ROOM: Final = 12


def fit(write: Callable[[Detail], str], room: int) -> Text:
    room, level = max(room, MIN_ROOM), _FIRST_TRY
    text = write(_DETAILS[level])
    while len(text) < room and ELLIPSIS in text and level + 1 < len(_DETAILS):
        level += 1
        fuller = write(_DETAILS[level])
        if len(fuller) > room:
            break
        text = fuller
    if len(text) > room:
        shorter = map(write, reversed(_DETAILS[:level]))
        text = next((each for each in shorter if len(each) <= room), text)
    fitted = prolog(text[: room + 1])
    fitted.truncate(room, overflow="ellipsis")
    return fitted


def fit_word(view: View, word: int, at: Snapshot, room: int, env: int = 0, priority: int = 1200) -> Text:
    return fit(lambda detail: view.text(at.term(word, env, detail), priority), room)


def goal_between(view: View, box: int, at: Snapshot, before: Text, after: Text, width: int) -> Text:
    """A line with a box's goal in the room that the rest leaves."""
    found = view.trace.box(box)
    room = max(width - before.cell_len - after.cell_len, (width - before.cell_len) // 2)
    return Text.assemble(before, fit_word(view, found.site.word, at, room, found.caller.env), after)
