"""A notebook can do what the commands do."""

import io
import json
from pathlib import Path

import numpy as np
import pdfplumber
import pytest

import weigel_graphic as wg

READ = {"x": 0.68, "y": 1.17, "z": 0.32}
TYPED = [f"{name}={value}" for name, value in READ.items()]
TABLE = [[1, -1], [3, 2], [4, 1]]


def test_a_study_is_that_of_the_command(weigel):
    study = wg.compare("jordan", trials=np.int64(8), seed=3, sweeps=False, results=[READ])
    options = ["jordan", "--trials", 8, "--seed", 3, "--no-sweeps", "--result", *TYPED]
    assert study.to_dict() == json.loads(weigel("compare", *options, "--json").out)
    weigel("compare", *options, "--out", "command.pdf", "--lang", "de")
    assert study.save("own.pdf", lang="de") == [Path("own.pdf")]
    assert Path("own.pdf").read_bytes() == Path("command.pdf").read_bytes()


def test_the_sweeps_are_made_when_they_are_shown():
    study = wg.compare("3x = 1", trials=2)
    assert study.to_dict()["sweeps"] is None
    assert len(study.figure("sweeps").axes) == 7


def test_a_study_takes_a_table_or_typed_equations_and_shows_its_verdict():
    study = wg.compare(TABLE, observed=[3, 5, 9], trials=20)
    assert study.passes == wg.compare(["x - y = 3", "3x + 2y = 5", "4x + y = 9"], trials=20).passes
    assert "Drawing solves this problem" in repr(study)
    assert "The verdict" in study._repr_svg_()


def test_a_figure_is_saved_with_real_text_no_date_and_the_same_bytes():
    def saved(form):
        study.figure("rivals").savefig(stream := io.BytesIO(), format=form)
        return stream.getvalue()

    study = wg.compare("jordan", trials=20)
    pdf, svg = saved("pdf"), saved("svg")
    assert (pdf, svg) == (saved("pdf"), saved("svg"))
    assert b"slide rule</text>" in svg
    assert not any(word in pdf + svg for word in (b"CreationDate", b"dc:date", b"Type3"))
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        assert "slide rule" in document.pages[0].extract_text()


def test_a_logarithmic_axis_has_only_powers_of_ten():
    study = wg.compare("jordan", trials=20)
    assert 0 in study.to_dict()["rivals"]["float64"]
    (axes,) = study.figure("rivals").axes
    assert axes.get_yscale() == "log"
    assert {label.get_text()[:2] for label in axes.get_yticklabels()} == {"10"}


def test_worksheets_and_their_check_are_those_of_the_commands(weigel):
    first = wg.worksheet("jordan")
    assert first.save("own-1.pdf") == [Path("own-1.pdf"), Path("own-1-solution.pdf")]
    first.next_pass(READ).save("own-2.pdf")
    weigel("worksheet", "jordan", "--out", "command-1.pdf")
    assert first.check(READ) == json.loads(weigel("check", "jordan", *TYPED, "--json", "--out", "command-2.pdf").out)
    for end in ("1.pdf", "1-solution.pdf", "2.pdf", "2-solution.pdf"):
        assert Path(f"own-{end}").read_bytes() == Path(f"command-{end}").read_bytes()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wg.compare("jordan", trials=2.5), "whole number"),
        (lambda: wg.compare("jordan", results=[[1, 2, 3]]), "by name"),
        (lambda: wg.compare("jordan", trials=5).save("a.gif"), "must end in"),
        (lambda: wg.compare("jordan", trials=5).figure("errors"), "one of passes"),
        (lambda: wg.compare("jordan", trials=5, sweeps=False).figure("map"), "sweeps=True"),
        (lambda: wg.worksheet("jordan", weights=[1]), "table of coefficients"),
        (lambda: wg.worksheet("jordan").check(READ | {"x": float("nan")}), "finite"),
        (lambda: wg.worksheet([[2]], observed=[1]).next_pass({"x": 0.5}), "nothing is left"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(wg.InputError, match=message):
        call()


def test_a_misspelt_argument_is_not_ignored():
    with pytest.raises(TypeError, match="'trails'"):
        wg.compare("jordan", trails=5)
