"""Equations that are not linear: linearise about approximate values, solve, and go on from the improved ones.

Networks and curves share this loop. Each says for itself how a step is found and when the values stand still.
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple, Protocol, TypeVar

from weigel_graphic.base import progress
from weigel_graphic.base.errors import NoSolutionError

State = TypeVar("State")


class Advance(NamedTuple, Generic[State]):
    state: State
    # One more solution about this state will do.
    is_last: bool


class Nonlinear(Protocol[State]):
    """`states` are the start and what each linearisation so far has led to."""

    def step(self, states: Sequence[State]) -> Advance[State] | None:
        """Linearise about the last state and solve. None if that leads nowhere."""

    def failure(self, states: Sequence[State]) -> NoSolutionError:
        """What to tell the user when the values do not settle."""


def settle(problem: Nonlinear[State], start: State, most: int) -> list[State]:
    """The start, and the state after each of at most so many linearisations."""
    states = [start]
    while len(states) <= most:
        with progress.within(f"linearisation {len(states)}"):
            step = problem.step(states)
        if step is None:
            break
        states.append(step.state)
        if step.is_last:
            return states
    raise problem.failure(states)
