"""How the input was read: the equations as understood, and each column's role."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from weigel_graphic.adjustment.problems import ConditionEquations, LinearSystem, NormalEquations, Problem
from weigel_graphic.base.words import Words, abridged

from .problem_tables import equation_lines

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network
    from weigel_graphic.survey.result import NetworkResult

_MOST_EQUATIONS = 8


def how_it_was_read(problem: Problem, say: Words, most: int = _MOST_EQUATIONS) -> list[str]:
    """The first `most` equations, and then what else there is to say."""
    return [*equations_as_read(problem, say, most), *remarks_on_input(problem, say)]


def equations_as_read(problem: Problem, say: Words, most: int) -> list[str]:
    lines = equation_lines(problem, say, most)
    return [line.replace("\u00a0", " ").replace("−", "-") for line in lines] if say.plain else lines


def remarks_on_input(problem: Problem, say: Words) -> list[str]:
    """The worksheet, the roles of the columns, the labels that were dropped, and why this kind was taken."""
    understanding, found = problem.understanding, []
    if understanding.sheet:
        found.append(say("The table is on the worksheet {name}.", name=understanding.sheet))
    titles: dict[str, list[str]] = {}
    for title, role in understanding.columns:
        titles.setdefault(role, []).append(title or say("(no title)"))
    for role, each in titles.items():
        meaning = _meaning(role, problem, say)
        if len(each) == 1:
            found.append(say("Column {title}: {role}.", title=each[0], role=meaning))
        else:
            shown = ", ".join(each) if len(each) <= 12 else abridged(each)
            found.append(say("Columns {titles}: {role}.", titles=shown, role=meaning))
    if understanding.labels:
        found.append(say("Taken as labels and left out: {labels}", labels=abridged(understanding.labels)))
    if understanding.kind_from_shape:
        found.append(_reason_for_kind(problem, say))
    return [*found, *map(say.again, understanding.notes)]


def input_record(problem: Problem) -> dict[str, Any]:
    understanding, say = problem.understanding, Words(plain=True)
    return {
        "equations": equations_as_read(problem, say, _MOST_EQUATIONS),
        "columns": [{"title": title, "role": role} for title, role in understanding.columns] or None,
        "remarks": remarks_on_input(problem, say),
    }


def list_as_read(network: Network, say: Words) -> list[str]:
    """Nothing, unless the network came from a list."""
    if not network.understanding.notes:
        return []
    notes = [say.again(note) for note in network.understanding.notes]
    if network.given_places:
        notes.append(axes_of(network, say))
    return notes


def network_as_read(result: NetworkResult, say: Words) -> str:
    """The input's name, its columns and its axes."""
    network = result.network
    sentences = list_as_read(network, say)
    if not sentences and any(point.place for point in result.points.values()):
        sentences.append(axes_of(network, say))
    if result.input_name:
        sentences.insert(0, say("Input: {name}.", name=result.input_name))
    return " ".join(sentences)


def axes_of(network: Network, say: Words) -> str:
    compass = {"n": say("north"), "e": say("east"), "s": say("south"), "w": say("west")}
    return say("x points {x} and y points {y}.", x=compass[network.frame.axes[0]], y=compass[network.frame.axes[1]])


def list_record(network: Network) -> dict[str, Any] | None:
    if not (remarks := list_as_read(network, Words(plain=True))):
        return None
    columns = [{"title": title, "role": role} for title, role in network.understanding.columns]
    return {"equations": [], "columns": columns, "remarks": remarks}


def _meaning(role: str, problem: Problem, say: Words) -> str:
    if role == "unknown" and isinstance(problem, ConditionEquations):
        return say("coefficients of the corrections")
    meanings = {
        "unknown": say("coefficients of the unknowns"),
        "observed": say("the right side of each equation"),
        "absolute": say("the constant on the left side of each equation"),
        "weight": say("the weight p of each observation"),
        "stdev": say("standard deviations, which give the weights p = 1/stdev²"),
        "name": say("the names of the rows"),
        "note": say("notes, not used"),
        "response": say("the observed values"),
        "predictor": say("data for the right side of the model"),
        "unused": say("not used"),
    }
    return meanings[role]


def _reason_for_kind(problem: Problem, say: Words) -> str:
    if isinstance(problem, NormalEquations):
        return say("They are as many as the names and symmetric, so they were taken as normal equations.")
    if isinstance(problem, LinearSystem):
        return say("They are as many as the names and not symmetric, so they were taken as a plain system.")
    if isinstance(problem, ConditionEquations):
        return say("They are fewer than the names, so they were taken as conditions on the smallest corrections.")
    return say("They are more than the names, so they were taken as observations, each with a residual v.")
