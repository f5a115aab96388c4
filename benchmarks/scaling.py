"""Ten times the events, clauses, list length or depth costs about ten times the time."""

from functools import partial

from benchmarks.measuring import BJDEBUG, Bars, beyond_start_up, execute, median_seconds, workshop

# Linear work gives 10 and a little more, as it outgrows the caches. Quadratic work gives 100.
ABOUT_TEN = 15
RUN, RECORD = ["run"], ["record", "-o", "run.bjt"]
# What grows, its predicate in programs/growth.pl, and the larger size.
CASES = [
    ("events", "count", 1_000_000, [RUN, RECORD]),
    ("assertz", "add", 200_000, [RUN, RECORD]),
    ("asserta", "add_in_front", 200_000, [RUN]),
    ("retracting the oldest", "retract_oldest", 100_000, [RUN]),
    ("retracting the newest", "retract_newest", 100_000, [RUN]),
    ("replacing one clause among many", "update", 100_000, [RUN]),
    ("lookup by the first argument", "by_first", 100_000, [RUN, RECORD]),
    ("lookup by the second argument", "by_second", 100_000, [RUN]),
    ("lookup by a compound third argument", "by_compound", 100_000, [RUN]),
    ("lookup among facts with variables", "half_open", 100_000, [RUN]),
    ("list length", "list", 1_000_000, [RUN, RECORD]),
    ("depth", "deep", 1_000_000, [RUN, RECORD]),
    ("depth of a throw past catches", "deep_throw", 200_000, [RUN, RECORD]),
    ("a loop that passes a large term along", "pass_along", 200_000, [RUN, RECORD]),
]


def command(mode, goal):
    return [*BJDEBUG, *mode, "growth.pl", goal]


def main():
    bars = Bars()
    with workshop() as folder:
        for what, predicate, large, modes in CASES:
            for mode in modes:
                timer = partial(beyond_start_up, folder, partial(command, mode))
                small, big = median_seconds(
                    {size: partial(timer, f"{predicate}({size})") for size in (large // 10, large)}
                ).values()
                bars.at_most(f"{mode[0]}: {what}, {large:,} in {big:.1f} s", big / small, "x", ABOUT_TEN)
        short, long = (
            execute(folder, command(RUN, f"count({size})")).megabytes for size in (300_000, 3_000_000)
        )
        bars.at_most(
            f"run: more than {short:.0f} MB, for ten times a tail-recursive loop", long - short, " MB", 2
        )
    return bars.missed
