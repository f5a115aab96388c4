"""The whole run on one line."""

from __future__ import annotations

from typing import Final

from rich.text import Text

from bjdebug.traces.timeline import Stretch, Timeline
from bjdebug.traces.trace import Trace
from bjdebug.tui.app.scene import Scene
from bjdebug.tui.styles import BAD, FAINT, GOOD, JUMP, WARNING

_HEIGHTS: Final = "▁▂▃▄▅▆▇"
# Each sample of a large trace opens a chunk, so the rest wait for the next paint.
SAMPLES_PER_PAINT: Final = 8
SMALL_TRACE: Final = 20_000


class TimelineBar:
    def __init__(self) -> None:
        self.is_whole = True
        self._timeline: Timeline | None = None
        self._trace: Trace | None = None
        self._total = self._width = 1

    def draw(self, scene: Scene, width: int) -> Text:
        if self._timeline is None or self._trace is not scene.trace:
            self._timeline, self._trace = Timeline(scene.trace), scene.trace
        self._total, self._width = len(scene.trace), max(width - 2, 1)
        allowance = self._width if self._total <= SMALL_TRACE else SAMPLES_PER_PAINT
        stretches, self.is_whole = self._timeline.stretches(self._width, allowance)
        deepest = max(each.depth for each in stretches) or 1
        lossy = {self._column(number) for number in scene.results.lossy if not scene.is_hypothetical(number)}
        cells: list[tuple[str, str]] = []
        before = Stretch(0, 0, 0, 0)
        for stretch in stretches:
            height = _HEIGHTS[stretch.depth * (len(_HEIGHTS) - 1) // deepest]
            start, end = len(cells), max(stretch.last * self._width // self._total, len(cells))
            cells += [(height, WARNING if scene.is_hypothetical(stretch.last) else FAINT)] * (end - start)
            if end > start and (mark := _mark(before, stretch)):
                cells[self._marked_column(before, stretch, start, end)] = mark
            before = stretch if end > start else before
        for column in lossy:
            cells[min(column, len(cells) - 1)] = ("!", BAD)
        cells[min(self._column(scene.event.number), len(cells) - 1)] = ("◆", "bold")
        return Text.assemble(" ", *cells)

    def event_at(self, column: int) -> int:
        column = max(min(column - 1, self._width - 1), 0)
        first = -(-column * self._total // self._width) + 1
        last = max(-(-(column + 1) * self._total // self._width), 1)
        assert self._timeline is not None
        return self._timeline.landmark(min(first, last), last)

    def _column(self, event: int) -> int:
        return (event - 1) * self._width // self._total

    def _marked_column(self, before: Stretch, stretch: Stretch, start: int, end: int) -> int:
        if self._total > SMALL_TRACE or self._timeline is None:
            return start
        return min(max(self._column(self._timeline.landmark(before.last + 1, stretch.last)), 0), end - 1)


def _mark(before: Stretch, stretch: Stretch) -> tuple[str, str] | None:
    if stretch.answers > before.answers:
        return "✓", GOOD
    return ("↯", JUMP) if stretch.jumps > before.jumps else None
