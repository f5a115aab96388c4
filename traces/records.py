"""Events and states as the plain data that `--json` prints."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from bjdebug.traces.model import Alternative, Event
from bjdebug.traces.snapshots import Detail
from bjdebug.traces.trace import Trace
from bjdebug.traces.views import View


def alternative_records(alternatives: Iterable[Alternative]) -> list[dict[str, int]]:
    return [
        {"box": each.box} | ({"clause": each.clause.number} if each.clause else {}) for each in alternatives
    ]


def event_record(trace: Trace, event: Event, detail: Detail | None = None) -> dict[str, Any]:
    return _event_record(View(trace, detail), event)


def state_record(trace: Trace, event: Event) -> dict[str, Any]:
    view, at = View(trace), trace.snapshot(event)
    record = {
        "event": _event_record(view, event),
        "stack": [
            {"box": box.number, "depth": box.depth, "goal": view.goal(box.number, at)}
            for box in trace.stack(event.box)
        ],
        "choicepoints": alternative_records(trace.choicepoints(event)),
    }
    if suspended := list(view.suspended(at)):
        record["suspended"] = suspended
    return record


def _event_record(view: View, event: Event) -> dict[str, Any]:
    trace = view.trace
    record: dict[str, Any] = {
        "n": event.number,
        "port": event.port,
        "box": event.box,
        "depth": trace.box(event.box).depth,
        "goal": view.event_goal(event),
    }
    if clause := trace.entered_clause(event):
        record["clause"] = clause.number
    if trace.is_cut(event):
        record["pruned"] = alternative_records(trace.discarded(event))
    notes = trace.notes(event)
    if notes.ball is not None:
        record["ball"] = view.ball(event)
    if event.port == "catch" or notes.uncaught:
        record["skipped"] = alternative_records(trace.discarded(event))
    if notes.passed is not None:
        record["passed"] = list(notes.passed)
    if notes.output:
        record["output"] = notes.output
    if notes.woken_by is not None:
        record["woken"] = True
        record["woken_by"] = view.waking(event)
    return record
