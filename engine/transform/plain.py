"""`plain`: each jump becomes a failure."""

from __future__ import annotations

from bjdebug.engine.transform.constructs import DECLARATIONS
from bjdebug.engine.transform.goals import make
from bjdebug.engine.transform.rewriter import Rewriter


def rewrite(rewriter: Rewriter) -> None:
    declaring = DECLARATIONS - rewriter.program.procedures.keys()
    rewriter.edit_bodies(
        lambda body, *_: [make("true") if goal.indicator in declaring else goal for goal in body]
    )
    rewriter.replace_jumps(lambda _: make("fail"))
