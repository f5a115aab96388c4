"""The gauge behind call_with_depth_limit/3 (see library/limits.pl). A level is a box."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from bjdebug.engine.builtins.checks import need_compound, need_integer
from bjdebug.engine.builtins.registry import Effect, builtin
from bjdebug.engine.terms import Struct, Term
from bjdebug.engine.trail import Undo

if TYPE_CHECKING:
    from collections.abc import Callable

    from bjdebug.engine.machine import Machine


class _Gauge:
    """Notes the deepest call in the argument of `reading`, and refuses those beyond `limit`."""

    def __init__(self, machine: Machine, limit: int, reading: Struct) -> None:
        self.outer = machine.admits_call
        self._machine = machine
        self._base = machine.frame.depth
        self._limit = limit
        self._reading = reading

    def __call__(self, caller_depth: int) -> bool:
        level = caller_depth + 1 - self._base
        if level > need_integer(self._reading.args[0]):
            self._machine.set_argument(self._reading, 0, level, False)
        return level <= self._limit


def _install(machine: Machine, gauge: Callable[[int], bool] | None) -> bool:
    machine.trail.append(Undo(partial(_switch, machine, machine.admits_call)))
    _switch(machine, gauge)
    return True


def _switch(machine: Machine, gauge: Callable[[int], bool] | None) -> None:
    if gauge is not None and machine.admits_call is None:
        machine.until = machine.events  # the machine looks for a gauge only as a slice starts
    machine.admits_call = gauge


@builtin("$begin_depth_limit", 2, Effect.STATE)
def begin_depth_limit(machine: Machine, limit: Term, reading: Term) -> bool:
    return _install(machine, _Gauge(machine, need_integer(limit), need_compound(reading)))


@builtin("$end_depth_limit", 0, Effect.STATE)
def end_depth_limit(machine: Machine) -> bool:
    assert isinstance(machine.admits_call, _Gauge)
    return _install(machine, machine.admits_call.outer)
