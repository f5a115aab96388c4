"""The keys that audit jumps and step into what they skipped."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Final

from rich.text import Text

from bjdebug.engine.waiting import InputNeeded
from bjdebug.engine.world import Interrupted
from bjdebug.traces.audit import Audit, ScopeError
from bjdebug.traces.detours import Detour
from bjdebug.traces.model import Event
from bjdebug.traces.search import Tick
from bjdebug.traces.verdicts import AuditedJump, Findings, Loss
from bjdebug.tui.app.debugger import Debugger
from bjdebug.tui.app.layout import SKIPPED
from bjdebug.tui.findings import gap_sentence, headline, verdict_counts
from bjdebug.tui.styles import BAD

# A live run goes on this far before it is audited: what seems lost so far may still come.
EVENTS_RUN_FOR_AUDIT: Final = 2_000_000


def audit(debugger: Debugger, then: Callable[[], None] | None = None) -> None:
    if debugger.background is not None:
        debugger.say("An audit is under way. Esc stops it.")
        return
    feed, results = debugger.real, debugger.scene.results

    def run_on(tick: Tick) -> None:
        with suppress(InputNeeded):
            feed.reach(len(feed.trace) + EVENTS_RUN_FOR_AUDIT, tick)

    def work(tick: Tick) -> Findings | ScopeError:
        try:
            running = Audit.of_trace(feed.trace, debugger.budget, debugger.scope)
        except ScopeError as error:
            return error
        with suppress(Interrupted):
            while not running.finished:
                tick(running.events)
                running.advance()
        return running.findings()

    def done(findings: Findings | ScopeError) -> None:
        if isinstance(findings, ScopeError):
            debugger.say(f"error: {findings}", BAD)
            return
        results.findings, results.verdicts = findings, {jump.catch: jump for jump in findings.jumps}
        results.lossy = [jump.catch for jump in findings.jumps if jump.lost]
        explained = [each for each in results.pitfalls if each.kind == "exited"]
        results.pitfalls = [each for each in findings.pitfalls if each.kind != "exited"] + explained
        debugger.say(_summary(findings))
        if then is not None:
            then()

    def begin(_: None = None) -> None:
        debugger.start_in_background("Auditing", work, done)

    debugger.start("Running on, for the audit", run_on, begin, begin)


def _summary(findings: Findings) -> Text:
    parts = [headline(findings)]
    if findings.stopped_early:
        parts.append(Text(f"Audited only up to event {findings.events}."))
    if findings.lost_answers:
        parts.append(Text("! goes to one."))
    if findings.jumps:
        parts.append(Text.assemble("Jumps: ", verdict_counts(findings), "."))
    return Text(" ").join(parts)


def explore_selected(debugger: Debugger) -> None:
    scene = debugger.scene
    jump = scene.jump
    if jump is None:
        debugger.say("x steps into what a jump skipped, and there has been none yet. j goes to the next.")
        return
    row = debugger.panes[SKIPPED].selected if debugger.active == SKIPPED else None
    audited = scene.results.verdicts.get(jump.number)
    if row is not None and row.alternative is not None:
        explore(debugger, jump, row.alternative)
    else:
        explore(debugger, jump, (audited.lost[0].subtree if audited and audited.lost else 0) or 0)


def explore(debugger: Debugger, jump: Event, alternative: int) -> None:
    if next(debugger.scene.real.discarded(jump), None) is None:
        debugger.say("This jump discarded no alternative, so there is nothing to explore.")
    else:
        _take_detour(debugger, jump.number - 1, lambda detour, tick: detour.start_of(alternative, tick))


def go_to_lost_answer(debugger: Debugger) -> None:
    findings = debugger.scene.results.findings
    if findings is None:
        audit(debugger, lambda: go_to_lost_answer(debugger))
    elif not findings.lost_answers:
        debugger.say(_summary(findings))
    else:
        go_to_loss(debugger, *_next_loss(debugger, findings))


def _next_loss(debugger: Debugger, findings: Findings) -> tuple[AuditedJump, Loss]:
    """The selected one, or else the first from the jump on the screen on."""
    scene = debugger.scene
    shown = scene.jump.number if scene.jump else 0
    row = debugger.panes[SKIPPED].selected if debugger.active == SKIPPED else None
    here = (shown, scene.event.number if scene.is_hypothetical(scene.event.number) else 0)
    if row is not None and row.loss is not None and row.loss.event != here[1]:
        return scene.results.verdicts[shown], row.loss
    losses = [(jump, loss) for jump in findings.jumps for loss in jump.lost]
    return next((each for each in losses if (each[0].catch, each[1].event) > here), losses[0])


def go_to_loss(debugger: Debugger, jump: AuditedJump, loss: Loss) -> None:
    _take_detour(debugger, jump.throw, lambda detour, tick: detour.reach(loss.event, tick))


def _take_detour(debugger: Debugger, throw: int, find: Callable[[Detour, Tick], int | None]) -> None:
    current, real = debugger.scene.detour, debugger.real.trace

    def work(tick: Tick) -> tuple[Detour, int | None]:
        if current is not None and current.throw == throw:
            return current, find(current, tick)
        detour = Detour(real, throw, debugger.scope, tick)
        try:
            return detour, find(detour, tick)
        except BaseException:
            detour.close()
            raise

    def arrive(found: tuple[Detour, int | None]) -> None:
        detour, number = found
        debugger.enter_detour(detour, number or len(detour.trace))
        if number is None:
            why = gap_sentence(detour.exploration.gap) or "A cut prunes it, or its scope succeeds first."
            debugger.say(f"Failing never reaches that alternative. {why}")

    debugger.start("Running again, to the jump", work, arrive)
