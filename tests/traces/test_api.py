import pytest

from bjdebug.traces import api
from tests.recordings import case


@pytest.fixture
def trace(tmp_path):
    query, program = case("catch_too_wide")
    (tmp_path / "p.pl").write_text(program)
    api.record(tmp_path / "p.pl", query, tmp_path / "p.bjt", answers=None).close()
    (tmp_path / "p.pl").unlink()
    with api.open_trace(tmp_path / "p.bjt") as opened:
        yield opened


def test_events_states_and_jumps_are_plain_data(trace):
    skipped = (api.Alternative(box=3, clause=2), api.Alternative(box=2, clause=2))
    assert (len(trace), trace.end) == (13, "exhausted")
    assert [each.n for each in trace.events(3, 5)] == [3, 4, 5]
    [caught] = trace.events(port="catch")
    assert (caught.n, caught.ball, caught.skipped) == (9, "retry", skipped)
    state = trace.state(8)
    assert state.choicepoints == skipped and state.stack[0] == api.Box(box=5, depth=4, goal="throw(retry)")
    assert trace.audit() == [
        api.Jump(throw=8, catch=9, ball="retry", skipped=skipped, verdict="lossy", lost=({"X": "good"},))
    ]
    assert "budget" in trace.audit(budget=2)[0].reason


def test_each_kind_of_mistake_has_its_exception(trace, tmp_path):
    with pytest.raises(api.LoadError, match="cannot read"):
        api.record(tmp_path / "none.pl", "true", tmp_path / "x.bjt")
    with pytest.raises(api.TraceError, match="no event 99"):
        trace.state(99)
    with pytest.raises(ValueError, match="no port"):
        trace.events(port="exception")
    with pytest.raises(ValueError, match="not a predicate"):
        trace.audit(scope=("none", 0))
