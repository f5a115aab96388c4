"""The goal stack, as linked frames."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bjdebug.engine.templates import Env

if TYPE_CHECKING:
    from bjdebug.engine.choicepoints import Choicepoint
    from bjdebug.engine.instructions import Goal, Instruction


class Frame:
    """One running body: its variables, and where to go on (`next`, in `parent`) when it succeeds.

    `box`, `depth` and `goal` describe the box that the body runs in. A frame as deep as its parent
    opened no box of its own: it runs a `call/N`, or library code. `row` and `cell` are the tracer's.
    """

    __slots__ = ("box", "cell", "cut", "depth", "env", "goal", "next", "parent", "row")

    cell: int

    def __init__(
        self,
        env: Env,
        parent: Frame,
        following: Instruction,
        cut: Choicepoint,
        box: int,
        depth: int,
        goal: Goal,
    ) -> None:
        self.env = env
        self.parent = parent
        self.next = following
        self.cut = cut
        self.box = box
        self.depth = depth
        self.goal = goal
        self.row = 0

    def again(self) -> Frame:
        """The same call, for another clause."""
        return Frame(self.env, self.parent, self.next, self.cut, self.box, self.depth, self.goal)

    def inner(self, env: Env, following: Instruction, cut: Choicepoint) -> Frame:
        """A body inside the same box."""
        return Frame(env, self, following, cut, self.box, self.depth, self.goal)
