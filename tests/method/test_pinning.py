"""The words that pin a drawing give the same sheets, also where something else would be chosen."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from weigel_graphic import solve
from weigel_graphic.adjustment import fit_reduction
from weigel_graphic.adjustment.graphical import solve_graphically
from weigel_graphic.adjustment.pinning import pinning_words
from weigel_graphic.api.sources import load_fit
from weigel_graphic.method.pinning import arrangement_text
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers.fits.options import FitOptions

TABLE = "air flow,heat,loss\n80,27,42\n75,25,37\n62,24,28\n62,22,18\n58,23,15\n58,18,14\n50,18,8\n56,20,15\n"
MODEL = "log(loss) ~ `air flow` + heat"
EQUATIONS = {
    "reordered": "x + 2y = 1\n2x + 9y = 7",
    "rescaled": "4000000x + 30y = 1\n30x + 0.002y = 7",
    "rows exchanged": "0.1x + 900y = 1\n3x + 2y = 7",
    "constraints": "constraints",
    "free": "free-levelling",
    "bordered": "conditions-with-unknowns",
}


def same_sheets(one, other):
    return all(
        (getattr(one, part) + -getattr(other, part)).values.numerators.any() == 0
        for part in ("matrix", "left", "right")
    )


def test_a_fit_is_drawn_again_whatever_would_be_chosen(weigel, monkeypatch):
    Path("plant.csv").write_text(TABLE)
    done = solve_graphically(load_fit("plant.csv", FitOptions(MODEL)).problem, Settings())
    scales = {name: done.construction.scales[name] for name in "kol"}
    words = pinning_words(done.problem, done.system, done.construction.arrangement, scales, "A4")

    def first_pass(*options):
        run = weigel(
            "fit", "plant.csv", MODEL, "--passes", 1, "--instrument", "exact", "--protocol", "p.json", *options
        )
        assert run.status == 0, run.err
        steps = json.loads(Path("p.json").read_text("utf-8"))["steps"]
        return [(step["name"], step["coordinates"]) for step in steps if step["task"] in ("coefficients", "pass")]

    chosen = first_pass()
    monkeypatch.setattr(fit_reduction, "_WORTH_OF_ROUNDNESS", 0.01)
    monkeypatch.setattr(fit_reduction, "_WORTH_OF_ONE", 100)
    assert first_pass() != chosen
    assert first_pass(*words) == chosen


@pytest.mark.parametrize("name", EQUATIONS)
def test_every_arrangement_survives_its_text(name):
    done = solve(EQUATIONS[name], plain=True)._outcome.graphical
    text = arrangement_text(done.construction.arrangement, done.system.names)
    again = solve_graphically(done.problem, Settings(plain=True, arrange=text))
    assert same_sheets(again.construction.arrangement, done.construction.arrangement)


def test_added_constraints_survive_too():
    from weigel_graphic.method.arrangement import Arrangement, make_alike, stiffen
    from weigel_graphic.method.pinning import pinned_arrangement

    system = solve("free-levelling")._outcome.graphical.system
    added = make_alike(stiffen(make_alike(Arrangement.of(system), 1, 1.0, True), 1), 1, 1.0, True)
    assert same_sheets(pinned_arrangement(system, arrangement_text(added, system.names)), added)


def test_a_given_order_and_factor_are_kept():
    done = solve("jordan")._outcome
    drawn = solve_graphically(done.graphical.problem, replace(done.settings, arrange="z, 1:2, y")).construction
    assert drawn.symbols.unknowns == ["z", "x", "y"]
    assert drawn.arrangement.diagonal.tolist() == [20.5, 70, 17.5]


@pytest.mark.parametrize(
    "text", ["", "x,y", "x,x,z", "x,y,w", "x:0,y,z", "x:-1,y,z", "x:1e999,y,z", "x:1:2,y,z", "x:1:1:1,y,z"]
)
def test_a_bad_arrangement_is_refused(weigel, text):
    run = weigel("solve", "jordan", "--arrange", text)
    assert run.status == 2
    assert "--arrange" in run.err
