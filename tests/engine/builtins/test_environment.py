"""Built-ins that end the run, steer a tracer or use the terminal, which no table can show."""

import pytest

from tests.prolog import answers, output, raises, solve


@pytest.mark.parametrize("goal", ["halt", "halt(3)", "catch(halt, _, true)"])
def test_halt_ends_the_run_and_keeps_its_output(goal):
    run, found = solve(f"write(a), {goal}, write(b)")
    assert (run.ending.reason, found, run.runtime.world.written) == ("halt", [], ["a"])


def test_abort_throws_the_ball_that_swi_prolog_does():
    assert raises("abort") == "'$aborted'"


def test_requests_to_a_tracer_change_nothing():
    query = "trace, debug, spy(p/1), leash(-all), visible(+all), p(X), nospy(p/1)"
    assert answers(query, "p(1). p(2).") == [{"X": "1"}, {"X": "2"}]


def test_get_single_char_reads_standard_input():
    assert answers("get_single_char(X), get_single_char(Y)", stdin="y") == [{"X": "121", "Y": "-1"}]


def test_ttynl_passes_by_a_redirection():
    assert output("with_output_to(atom(''), ttynl)") == "\n"


def test_listing_shows_the_whole_program_and_none_of_the_library():
    program = ":- dynamic q/1.\np(X) :- member(X, [a])."
    assert output("p(_), listing", program) == ":- dynamic q/1.\n\n\np(X) :-\n    member(X, [a]).\n\n"
