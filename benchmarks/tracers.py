"""`bjdebug record` beside GNU Prolog and SWI-Prolog writing their text traces to a file."""

import re
import shutil
from functools import partial
from statistics import geometric_mean

from benchmarks.measuring import BJDEBUG, WORKLOADS, Bars, beyond_start_up, median_seconds, workshop

EIGHT_QUEENS = "8-queens", "queens.pl", "main(8)"


def record(program, goal):
    return [*BJDEBUG, "record", program, goal, "-o", "run.bjt"]


def gprolog(program, goal):
    goals = ["leash(none), trace", goal, "notrace, halt"]
    return [
        "gprolog",
        "--consult-file",
        program,
        *(word for each in goals for word in ("--query-goal", each)),
    ]


def swipl(program, goal):
    traced = f"leash(-all), leash(-exception), trace, {goal}, notrace"
    return ["swipl", "-q", "-f", "none", "-g", traced, "-t", "halt", program]


def measure(folder, systems, name, program, goal):
    """Prints and returns the seconds of each system, and returns the bytes of an event."""
    events = {}

    def timer(system):
        seconds = beyond_start_up(folder, partial(system, program), goal)
        with (folder / "output.txt").open(errors="replace") as output:
            if system is record:
                events[system] = int(re.search(r"saved ([\d,]+)", output.read())[1].replace(",", ""))
            else:
                events[system] = sum(1 for _ in output)
        # Their ports differ a little from ours. Far fewer lines would mean that a peer did not trace.
        assert events[system] > 0.7 * events[record], f"{system.__name__} did not trace {name}"
        return seconds

    seconds = median_seconds({system: partial(timer, system) for system in systems})
    size = (folder / "run.bjt").stat().st_size / events[record]
    peers = [f"{peer.__name__} {seconds[peer] / seconds[record]:5.1f}x" for peer in systems[1:]]
    print(
        f"{name:16} {events[record]:8,} events {seconds[record]:5.2f} s {size:4.1f} bytes each ",
        *peers,
        sep="  ",
    )
    return {peer: seconds[peer] / seconds[record] for peer in systems}, size


def main():
    systems, bars = [record], Bars()
    for peer in (gprolog, swipl):
        if shutil.which(peer.__name__):
            systems.append(peer)
        else:
            print(f"skipped: {peer.__name__} is not installed")
    with workshop() as folder:
        speed_ups, sizes = zip(*[measure(folder, systems, *each) for each in WORKLOADS], strict=True)
        queens_speed_up, queens_size = measure(folder, systems, *EIGHT_QUEENS)
    for peer, name, bar, aim in [(gprolog, "GNU Prolog", 1, 2), (swipl, "SWI-Prolog", 8, 20)]:
        if peer in systems:
            mean = geometric_mean(each[peer] for each in speed_ups)
            bars.at_least(f"`record` against {name}'s text trace, geometric mean", mean, "x", bar, aim)
    bars.at_most("Trace size, the largest", max(sizes), " bytes", 8, 4)
    if swipl in systems:
        bars.at_least("8-queens: `record` against SWI-Prolog's text trace", queens_speed_up[swipl], "x", 5)
    bars.at_most("8-queens: trace size", queens_size, " bytes", 10)
    return bars.missed
