"""Worksheets for tables of measured points, and the commands that are printed on them."""

import shlex

import pytest
from views.worksheet.hand_problems import record_of, weigel, written
from views.worksheet.printed import read_pdf
from views.worksheet.student import Student

from weigel_graphic.views.worksheet import layout

# The fit is 100.15 + 0.385 t.
THERMOMETER = "t,r\n20,107.9\n30,111.6\n40,115.7\n50,119.2\n60,123.4\n70,127.0\n80,131.0\n"
DECAY = "t,U\n0,9.9\n1,6.9\n2,4.9\n3,3.8\n4,3.1\n6,2.4\n8,2.1\n"


@pytest.fixture
def thermometer(tmp_path):
    (tmp_path / "t.csv").write_text(THERMOMETER)
    return tmp_path / "t.csv"


def command_in(output, readings):
    words = shlex.split(output[output.index("weigel check") :].splitlines()[0])[1:]
    return [word.replace("…", next(readings)) if "…" in word else word for word in words]


def test_a_student_draws_in_his_own_terms(capsys, thermometer, tmp_path):
    thermometer.write_text("logger 7\n\n" + THERMOMETER.partition("\n")[2] + "99,0\n")
    reading = ["--columns", "t,r", "--lines", "3-9"]
    output = weigel(capsys, "worksheet", thermometer, *reading, "--out", tmp_path / "w.pdf")[1]
    printed = read_pdf(tmp_path / "w.pdf")
    assert "\na 7 " in printed.text and "b₀ = (r at " in printed.text and not {"*", "°"} & set(printed.text)
    student = Student(printed)
    in_mm = command_in(output, (f"{float(mm)}mm" for mm in reversed(student.readings.values())))
    by_meaning = [f"{name}={float(value)}" for name, value in student.values().items()]
    for words in (in_mm, [*in_mm[:2], *by_meaning, *in_mm[4:]]):
        record = record_of(capsys, *words)
        assert record["passed"] and record["readings"] == pytest.approx({"b0": 100.15, "b1": 0.385}, rel=0.005)


@pytest.mark.parametrize("name", ["t.csv", "unlike.txt", "unsymmetric.txt", "stiffened.toml"])
def test_the_printed_command_leaves_nothing_to_choose(capsys, monkeypatch, thermometer, tmp_path, name):
    file, lengths = thermometer if name == "t.csv" else written(tmp_path, name), ["12mm"] * 6
    first = command_in(weigel(capsys, "worksheet", file, "--out", tmp_path / "w.pdf")[1], iter(lengths))
    second = command_in(weigel(capsys, *first)[1], iter(lengths))
    today = [record_of(capsys, *words)["readings"] for words in (first, second)]
    monkeypatch.setattr(layout, "_READINGS", layout.ScaleSeries.of("3 7"))
    monkeypatch.setattr("weigel_graphic.adjustment.fit_reduction._FARTHEST", 0.2)
    assert [record_of(capsys, *words)["readings"] for words in (first, second)] == today


def test_worksheets_of_version_0_2(capsys, thermometer):
    """Their table of readings has the factors 1.25 and 0.025, and b0 = 50·b0*."""
    record = record_of(capsys, "check", thermometer, "b0=80mm", "b1=15.5mm", "--degree", "1")
    assert record["readings"] == {"b0": 100, "b1": 0.3875} and "version 0.2" in record["warnings"][0]
    assert record_of(capsys, "check", thermometer, "b0*=2.003", "b1=0.385")["readings"]["b0"] == 100.15
    # As good as those sheets allowed, but not as today's.
    record = record_of(capsys, "check", thermometer, "b0=103.75", "b1=0.325")
    options = shlex.split(record["warnings"][0].partition("then add ")[2])
    assert not record["passed"] and record_of(capsys, "check", thermometer, "b0=103.75", "b1=0.325", *options)["passed"]


def test_a_curve_is_judged_in_one_stated_linearisation(capsys, tmp_path):
    (tmp_path / "d.csv").write_text(DECAY)
    words = [tmp_path / "d.csv", "--model", "U = A*exp(-t/tau) + c"]
    output = weigel(capsys, "check", *words, "A=7.962", "tau=2.054", "c=1.951")[1]
    assert "linearised about A = " in output and "Passed" in output and "--start tau=" in output
    words += ["--start", "A=8", "--start", "tau=2", "--start", "c=2"]
    record = record_of(capsys, "check", *words, "dA=-0.04", "Δtau=0.3", "c=1.95")
    assert record["readings"] == {"A": 7.96, "tau": 2.3, "c": 1.95} and not record["passed"]
    study = record_of(capsys, "compare", *words, "--trials", "10", "--result", "A=8", "tau=2", "c=2")
    assert study["results"][0]["error"] == pytest.approx(0.054, abs=0.002)
