"""Stepping into what a jump skipped."""

import pytest

from bjdebug.engine.clauses import NEVER
from bjdebug.traces.audit import Audit
from bjdebug.traces.detours import Detour
from bjdebug.traces.records import event_record, state_record
from bjdebug.traces.worlds import Diverged
from tests.generated_programs import EVERYTHING, generate
from tests.recordings import case, record


def test_a_detour_goes_on_as_if_the_throw_had_failed():
    with record(*case("catch_too_wide")) as recording:
        detour = Detour(recording.trace, 8)
        start = detour.start_of(1)
        lines = [
            event_record(detour.trace, each) for each in detour.trace.events(start, detour.reach(start + 1))
        ]
        assert [(each["port"], each["goal"]) for each in lines] == [
            ("redo", "choose(X)"),
            ("exit", "choose(good)"),
        ]
        detour.close()


@pytest.mark.parametrize("seed", range(40))
def test_a_detour_holds_the_events_that_the_audit_counted(seed):
    with record(*generate(seed, EVERYTHING), max_events=300) as recording:
        real = recording.trace
        for jump in Audit.of_trace(real, 500).complete().jumps[:4]:
            if jump.gap and jump.gap.kind == "budget":
                continue
            detour = Detour(real, jump.throw)
            assert detour.reach(NEVER) == jump.throw + jump.events
            assert all(detour.is_success(detour.trace.event(loss.event)) for loss in jump.lost)
            for place, subtree in enumerate(jump.skipped):
                assert detour.start_of(place) == subtree.first_event
                if subtree.first_event:
                    redo = state_record(detour.trace, detour.trace.event(subtree.first_event))["event"]
                    assert (redo["port"], redo["box"], redo.get("clause")) == (
                        "redo",
                        subtree.box,
                        subtree.clause,
                    )
            detour.close()


def test_a_detour_stops_where_the_run_parts_from_its_trace():
    with record(*case("catch_too_wide")) as recording:
        recording.trace.query = "noise(X), noise(Y), dead_end(X)"
        with pytest.raises(Diverged, match="at event 3"):
            Detour(recording.trace, 8)
