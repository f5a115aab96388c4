"""From a program's path and a query's text to something that can run."""

from __future__ import annotations

from bjdebug.engine.clauses import Clause
from bjdebug.engine.loading.loader import load_program, read_query
from bjdebug.engine.options import Options
from bjdebug.engine.runtime import Runtime
from bjdebug.engine.terms import Indicator
from bjdebug.engine.world import World


def prepare(
    program: str, query: str, options: Options, world: World, scope: Indicator | None = None
) -> tuple[Runtime, Clause]:
    """Raises `LoadError` if the program or the query can't be read."""
    runtime = Runtime(world, options)
    runtime.scope = scope
    runtime.database.notice_text(query)
    load_program(runtime, program)
    return runtime, read_query(runtime, query)
