"""The machine's state at the current event: the goal stack, a clause's variables and the choicepoints."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Final

from rich.text import Text

from bjdebug.traces.model import Alternative, Box
from bjdebug.traces.snapshots import BRIEF
from bjdebug.traces.trace import Trace
from bjdebug.traces.views import View
from bjdebug.tui.app.layout import CHOICEPOINTS, STACK, VARIABLES
from bjdebug.tui.app.pane import Pane, Row
from bjdebug.tui.app.scene import Scene, focus_on
from bjdebug.tui.app.terms import as_it_is, whole_goal, whole_word
from bjdebug.tui.fitting import fit_word, goal_between
from bjdebug.tui.lines import next_step, place_remark
from bjdebug.tui.styles import FAINT, TOKEN_STYLES, WARNING, plain, prolog
from bjdebug.tui.words import indicator_text, short_place

if TYPE_CHECKING:
    from bjdebug.tui.app.debugger import Debugger

# Narrower panes leave out file names and line numbers.
PLACES_WIDTH: Final = 60


class StackPane(Pane):
    title = STACK

    def rows(self, scene: Scene, width: int) -> Iterator[Row]:
        trace, at = scene.trace, scene.at
        digits = len(str(trace.box(scene.event.box).depth))
        inner: Box | None = None
        for box in trace.stack(scene.event.box):
            # A box that waits for another stands at that one's goal, in its own clause.
            focus = scene.own_focus() if inner is None else focus_on(trace, inner.site.span, inner.caller, at)
            after = place_remark(box) if width >= PLACES_WIDTH else Text()
            text = goal_between(
                scene.view, box.number, at, plain(f"{box.depth:>{digits}} ", FAINT), after, width
            )
            whole = partial(whole_goal, trace, box.number, at)
            yield Row(text, focus, trace.call_event(box.number).number, whole=whole)
            inner = box


class VariablesPane(Pane):
    title = VARIABLES
    empty = "The variables of the clause in Source appear here. This one has none."

    def subject(self, scene: Scene) -> object:
        return scene, scene.focus

    def heading(self, scene: Scene) -> Text:
        frame = scene.focus.frame
        if frame.clause is None or not frame.clause.number:
            return plain(VARIABLES) + plain(" ─ of the query", "not bold")
        name = indicator_text(scene.focus.trace.indicator_of(frame.clause))
        return plain(VARIABLES) + plain(f" ─ {name} clause {frame.clause.number}", "not bold")

    def select(self, debugger: Debugger) -> None:
        debugger.following = None

    def rows(self, scene: Scene, width: int) -> Iterator[Row]:
        trace, frame, at = scene.focus.trace, scene.focus.frame, scene.focus.at
        view = scene.view if trace is scene.trace else View(trace, BRIEF)
        names = frame.clause.names if frame.clause else ()
        for name, word in view.variables(frame, at).items():
            value = fit_word(view, word, at, width - len(name) - 3, priority=699)
            rest = plain("  unbound", FAINT) if value.plain == name else Text(" = ") + value
            whole = partial(whole_word, trace, word, at)
            yield Row(plain(name, TOKEN_STYLES["variable"]) + rest, whole=whole, slot=names.index(name))


class ChoicepointsPane(Pane):
    title = CHOICEPOINTS
    empty = "None. The alternatives that backtracking can still try appear here, newest first."

    def rows(self, scene: Scene, width: int) -> Iterator[Row]:
        for goal in scene.view.suspended(scene.at):
            yield Row(plain("suspended ", WARNING) + prolog(goal), whole=partial(as_it_is, goal))
        for alternative in scene.trace.choicepoints(scene.event):
            row = alternative_row(scene.trace, alternative, "", width)
            yield row._replace(event=max(alternative.since - 1, 1))


def alternative_row(trace: Trace, alternative: Alternative, mark: str, width: int) -> Row:
    at = View(trace).alternative_snapshot(alternative)
    if alternative.kind == "branch":
        focus = focus_on(trace, alternative.span, alternative.frame, at)
    else:
        box = trace.box(alternative.box)
        focus = focus_on(trace, alternative.span or box.site.span, box.caller, at)
    whole = partial(whole_goal, trace, alternative.box, at)
    return Row(_alternative_text(trace, alternative, mark, width), focus, whole=whole)


@lru_cache(maxsize=512)
def _alternative_text(trace: Trace, alternative: Alternative, mark: str, width: int) -> Text:
    view = View(trace, BRIEF)
    after = Text(f" → {next_step(alternative)}")
    if width >= PLACES_WIDTH and alternative.span:
        after += plain(f"  {short_place(alternative.span)}", FAINT)
    before = Text.assemble(mark, (f"#{alternative.box} ", FAINT))
    return goal_between(view, alternative.box, view.alternative_snapshot(alternative), before, after, width)
