"""The debugger's state, and the work that it has under way. It knows keys and panes, but not Textual."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, Final, NamedTuple, TypeVar

from rich.text import Text

from bjdebug.engine.options import DEFAULT_BUDGET
from bjdebug.engine.terms import Indicator
from bjdebug.engine.waiting import InputNeeded
from bjdebug.engine.world import Interrupted
from bjdebug.traces.breakpoints import Breakpoint
from bjdebug.traces.feeds import Feed
from bjdebug.traces.format import TraceError
from bjdebug.traces.moves import Filter
from bjdebug.traces.origins import Origin
from bjdebug.traces.pitfalls import exited_catch
from bjdebug.traces.search import Tick
from bjdebug.tui.app.events_pane import EventsPane
from bjdebug.tui.app.layout import SOURCE
from bjdebug.tui.app.output_pane import OutputPane
from bjdebug.tui.app.pane import Pane
from bjdebug.tui.app.prompts import Prompt
from bjdebug.tui.app.scene import Results, Scene
from bjdebug.tui.app.skipped_pane import SkippedPane
from bjdebug.tui.app.source_pane import SourcePane
from bjdebug.tui.app.state_panes import ChoicepointsPane, StackPane, VariablesPane
from bjdebug.tui.app.tasks import Task
from bjdebug.tui.app.world import ScreenWorld
from bjdebug.tui.styles import BAD, plain

if TYPE_CHECKING:
    from bjdebug.tui.app.overlays import Overlay

T = TypeVar("T")

# Work that ends within this time is never seen to be under way.
SECONDS_BEFORE_BUSY: Final = 0.1


class Job(NamedTuple):
    """A task, what to do with its result, and what to do instead if it is paused or has to be repeated."""

    task: Task
    done: Callable[[Any], object]
    paused: Callable[[], object]
    again: Callable[[], object]


class Debugger:
    def __init__(
        self,
        feed: Feed,
        world: ScreenWorld | None,
        budget: int = DEFAULT_BUDGET,
        scope: Indicator | None = None,
    ) -> None:
        """`world` is that of a live run."""
        self.budget, self.scope = budget, scope
        self.is_from_trace = world is None
        self.breakpoints: list[Breakpoint] = []
        self.sought: Breakpoint | None = None
        self.source_pane, self.variables_pane = SourcePane(), VariablesPane()
        others = (
            EventsPane(),
            StackPane(),
            self.variables_pane,
            ChoicepointsPane(),
            SkippedPane(),
            OutputPane(),
        )
        self.panes: dict[str, Pane] = {pane.title: pane for pane in (self.source_pane, *others)}
        self.active, self.zoomed, self.is_dark, self.is_quitting = SOURCE, False, True, False
        self.overlay: Overlay | None = None
        self.prompt: Prompt | None = None
        self.message = Text()
        self.typed_ahead: deque[str] = deque()
        self.redraw: Callable[[], None] = lambda: None
        self.job: Job | None = None
        self.background: Job | None = None
        self.world, self.real = world, feed
        self.scene = Scene(feed, 1, Filter(), self.breakpoints, Results())
        self.before_detour: Scene | None = None
        # The variable that `v` is following, what is left of its history, and the scene that it last led to.
        self.following: tuple[str, Iterator[Origin], Scene] | None = None

    def perform(self, name: str) -> None:
        from bjdebug.tui.app.keyboard import perform

        perform(self, name)

    def say(self, message: str | Text, style: str = "") -> None:
        self.message = plain(message, style) if isinstance(message, str) else message

    @contextmanager
    def reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except TraceError as error:
            self.say(f"error: {error}", BAD)

    def show(self, number: int) -> None:
        old = self.scene
        leaves_proof = not old.shown.proves(number)
        shown = old.shown._replace(proof=None) if leaves_proof else old.shown
        self.scene = scene = Scene(old.feed, number, shown, self.breakpoints, old.results)
        if leaves_proof and self.job is None and (scene.event.port, scene.event.box) == ("exit", 0):
            self.perform("proof")
        is_explained = any(pitfall.kind == "exited" for pitfall in scene.results.pitfalls)
        if self.job is None and not is_explained and scene.trace.notes(scene.event).uncaught:
            work = partial(exited_catch, scene.trace, scene.event)
            self.start("Looking for a catch that has exited", work, scene.results.pitfalls.extend)

    def go(self, label: str, move: Callable[[Tick], int | None], otherwise: str = "") -> None:
        """Lands where a move says, or else says `otherwise`. Paused, it lands where the run has got to."""
        trace, length = self.scene.trace, len(self.scene.trace)
        self.start(
            label,
            move,
            lambda number: self.say(otherwise) if number is None else self.show(number),
            lambda: self.show(len(trace)) if len(trace) > length else None,
        )

    def start(
        self,
        label: str,
        work: Callable[[Tick], T],
        done: Callable[[T], object],
        paused: Callable[[], object] = lambda: None,
    ) -> None:
        self.job = Job(Task(label, work), done, paused, lambda: self.start(label, work, done, paused))
        self.job.task.wait(SECONDS_BEFORE_BUSY)
        self.poll()

    def start_in_background(self, label: str, work: Callable[[Tick], T], done: Callable[[T], object]) -> None:
        self.background = Job(Task(label, work), done, lambda: None, lambda: None)
        self.background.task.wait(SECONDS_BEFORE_BUSY)
        self.poll()

    def poll(self) -> None:
        """Takes up the results of work that has ended."""
        if (job := self.job) is not None and job.task.is_over:
            self.job = None
            self._finish(job)
        # What follows an audit may be a move, so it waits its turn.
        if self.job is None and (job := self.background) is not None and job.task.is_over:
            self.background = None
            self._finish(job)

    def pause(self, job: Job) -> None:
        job.task.stop()
        job.task.wait(SECONDS_BEFORE_BUSY)
        self.poll()

    def rest(self) -> None:
        for job in (self.job, self.background):
            if job is not None:
                job.task.rest()

    def activate(self, title: str) -> None:
        self.active = title
        self.redraw()  # a pane that was out of sight has yet to make its rows
        self.panes[title].select(self)

    def enter_detour(self, detour: Feed, number: int) -> None:
        old = self.scene
        if old.feed is not detour:
            self.before_detour = self.before_detour or old
            if old.feed is not self.real:
                old.feed.close()
        self.overlay, self.message = None, Text()
        self.scene = Scene(detour, number, old.shown._replace(proof=None), self.breakpoints, old.results)

    def leave_detour(self) -> None:
        if self.before_detour is not None:
            self.scene.feed.close()
            self.scene, self.before_detour = self.before_detour, None

    def replace_run(self, feed: Feed, world: ScreenWorld) -> None:
        self.close()
        self.world, self.real = world, feed
        self.scene = Scene(feed, 1, self.scene.shown._replace(proof=None), self.breakpoints, Results())

    def close(self) -> None:
        for job in (self.job, self.background):
            if job is not None:
                job.task.stop()
                job.task.wait(1)
        self.job = self.background = None
        self.leave_detour()
        self.real.close()

    def _finish(self, job: Job) -> None:
        with self.reporting_damage():
            try:
                result = job.task.result()
            except Interrupted:
                job.paused()
                self.say("Paused.")
            except InputNeeded:
                self._ask_for_input(job)
            except MemoryError:
                self.say("error: out of memory", BAD)
            else:
                job.done(result)

    def _ask_for_input(self, job: Job) -> None:
        def give(line: str) -> None:
            assert self.world is not None
            self.world.typed.append(line)
            job.again()

        self.show(len(self.scene.trace))
        hint = "The program reads input. Enter sends the line, and Ctrl-D ends the input."
        self.prompt = Prompt("|:", lambda text: give(f"{text}\n"), hint=hint, end_of_input=lambda: give(""))
