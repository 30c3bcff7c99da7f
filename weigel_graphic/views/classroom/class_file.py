"""class.json: the problems, sheets and tolerances of a class as they were printed, so that nothing is chosen again.

Exact numbers are text, such as "-2.14" or "1/3".
"""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weigel_graphic.adjustment.problems import ConditionEquations, LinearSystem, ObservationEquations, fit_of
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import LANGUAGES, Words
from weigel_graphic.geometry.paper import paper_named
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.system import Substitution, System
from weigel_graphic.readers.text.messages import located
from weigel_graphic.readers.text.opening import file_contents
from weigel_graphic.views.report.fit_report import stated_model
from weigel_graphic.views.worksheet.command_line import in_full
from weigel_graphic.views.worksheet.exercise import Exercise
from weigel_graphic.views.worksheet.layout import ExerciseLayout, field_on
from weigel_graphic.views.worksheet.tolerance import Tolerance
from weigel_graphic.views.worksheet.trial import Coefficients

from .variants import given_numbers, varied_column

FORMAT, VERSION = "weigel-class", 1
_NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d{1,3}|/\d+)?")


class ClassFile(NamedTuple):
    title: str
    language: str
    seed: int
    variants: Sequence[Exercise]

    def continues(self, earlier: ClassFile) -> bool:
        """It has the earlier one's variants on the same sheets, and perhaps more."""
        ours, theirs = (
            [(spelled(each.system.absolute), spelled(each.factors), spelled(each.before)) for each in stored.variants]
            for stored in (self, earlier)
        )
        return ours[: len(theirs)] == theirs


def spelled(numbers: Matrix | Exact | Sequence[Fraction]) -> list[Any]:
    if isinstance(numbers, Matrix):
        return [spelled(numbers.dense()[row]) for row in range(numbers.shape[0])]
    return [in_full(each) for each in (numbers.fractions() if isinstance(numbers, Exact) else numbers)]


def class_json(stored: ClassFile) -> str:
    first = stored.variants[0]
    arrangement, layout, substitution = first.arrangement, first.layout, first.substitution
    record = {
        "format": FORMAT,
        "version": VERSION,
        "title": stored.title,
        "language": stored.language,
        "seed": stored.seed,
        "problem": _shared_part(first),
        "unknowns": first.system.names,
        "matrix": spelled(first.system.matrix),
        "reduction": {
            "names": {language: first.spoken(Words(language)).names_read for language in LANGUAGES},
            "to_users": spelled(substitution.to_users),
            "to_reduced": spelled(substitution.to_reduced),
            "start": spelled(substitution.start),
        },
        "sheets": {
            "symmetric": arrangement.symmetric,
            "unknowns": arrangement.unknowns.tolist(),
            "equations": arrangement.equations.tolist(),
            "factors": spelled(arrangement.factors),
            "left": spelled(arrangement.left),
            "right": spelled(arrangement.right),
        },
        "paper": layout.paper.name,
        "scales": {name: in_full(scale) for name, scale in layout.scales.items()},
        "variants": [
            {
                "variant": number,
                "given": spelled(given_numbers(each.problem)),
                "absolute": spelled(each.system.absolute),
                "covariance": each.tolerance.covariance.tolist(),
                "limit": each.tolerance.limit,
            }
            for number, each in enumerate(stored.variants, 1)
        ],
    }
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    return "{\n" + ",\n".join(lines).replace(' {"variant": ', '\n  {"variant": ') + "\n}\n"


def _shared_part(exercise: Exercise) -> dict[str, Any]:
    """With a variant's `given` numbers it is the problem as printed. Marking needs only the normal equations."""
    problem, fit = exercise.problem, fit_of(exercise.problem)
    part: dict[str, Any] = {"kind": problem.kind, "given": "absolute"}
    if fit:
        varied = varied_column(fit)
        columns = {title: spelled(values) for title, values in fit.data.items() if title != varied}
        model = stated_model(fit, Words(plain=True))
        part |= {"given": varied, "model": model, "weight": fit.weight, "stdev": fit.stdev, "columns": columns}
    elif isinstance(problem, ObservationEquations):
        part |= {"coefficients": spelled(problem.design), "weights": spelled(problem.weights)}
    elif isinstance(problem, ConditionEquations):
        part |= {"coefficients": spelled(problem.conditions), "cofactors": spelled(problem.reciprocal_weights)}
    return part


def read_class(path: Path) -> ClassFile:
    with located(str(path)):
        if not path.exists():
            raise InputError("there is no such file; name the folder that weigel class wrote")
        contents = file_contents(path)
        try:
            record = json.loads(contents)
            if record["format"] == FORMAT and record["version"] > VERSION:
                raise InputError(f"this class has version {record['version']}, which needs a later weigel-graphic")
            return ClassFile(
                str(record["title"]), Words(record["language"]).language, record["seed"], _variants(record)
            )
        except InputError:
            raise
        except json.JSONDecodeError as error:
            raise InputError(f"this is not what weigel class wrote: {error.msg}", line=error.lineno) from None
        except (LookupError, TypeError, ValueError, ArithmeticError, AttributeError, AssertionError, RecursionError):
            raise InputError("this is not what weigel class wrote, or it has been changed") from None


def _exact(texts: Any, *shape: int) -> Exact:
    cells = np.array(texts, dtype=object)
    if cells.shape != shape or not all(map(_NUMBER.fullmatch, cells.flat)):
        raise ValueError
    return Exact.of([Fraction(cell) for cell in cells.flat]).reshape(*shape)


def _variants(record: dict[str, Any]) -> list[Exercise]:
    names, sheets, reduction = tuple(map(str, record["unknowns"])), record["sheets"], record["reduction"]
    size, paper = len(names), paper_named(record["paper"])
    tables = record["matrix"], sheets["left"], sheets["right"], reduction["to_users"], reduction["to_reduced"]
    matrix, left, right, to_users, to_reduced = (Matrix.of(_exact(table, size, size)) for table in tables)
    substitution = Substitution(to_users, to_reduced, _exact(reduction["start"], size))
    names_read = {language: [str(reduction["names"][language][at]) for at in range(size)] for language in LANGUAGES}
    shared = System(matrix, Exact.zeros(size), names, sheets["symmetric"], substitution=substitution)
    shared = replace(shared, naming=lambda say: names_read[say.language])
    unknowns, equations = np.array(sheets["unknowns"]), np.array(sheets["equations"])
    if not (sorted(unknowns) == sorted(equations) == list(range(size)) and record["variants"]):
        raise ValueError
    drawn = left @ (matrix @ right), left, right, shared.symmetric, unknowns, _exact(sheets["factors"], size), equations
    arrangement = Arrangement(*drawn, naming=shared.naming, start=substitution.start)
    k, o, scale = _exact([record["scales"][name] for name in "kol"], 3).fractions()
    coefficients, variants = Coefficients(arrangement, k, o, field_on(paper)), []
    settings = Settings(scales={"k": k, "o": o, "l": scale}, paper=paper.name)
    for each in record["variants"]:
        system = replace(shared, absolute=_exact(each["absolute"], size))
        problem = LinearSystem(unknowns=names, matrix=matrix, absolute=system.absolute)
        layout = ExerciseLayout(paper, coefficients, left @ system.misclosures(system.start), scale, 0.0)
        tolerance = Tolerance(np.array(each["covariance"], dtype=float).reshape(size, size), float(each["limit"]))
        if not (np.isfinite(tolerance.whitening).all() and 0 < tolerance.limit < np.inf):
            raise ValueError
        variants.append(Exercise(problem, system, settings, layout, 1, system.start, tolerance))
    return variants
