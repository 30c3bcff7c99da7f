"""`weigel check`."""

import pytest
from english import english_in
from views.worksheet.hand_problems import record_of, weigel, written
from views.worksheet.printed import read_pdf

import weigel_graphic
from weigel_graphic.views.worksheet.exercise import Exercise

WEIGELS = ["x=0.68", "y=1.17", "z=0.32"]
ANSWER = {"x": 0.6752039007, "y": 1.1677039007, "z": 0.3209219858}


def test_weigels_readings(capsys):
    record = record_of(capsys, "check", "jordan", *WEIGELS)
    assert record["misclosures"] == [0.075, 0.015, -0.065]
    scales = record["scales"]
    for name, value in record["readings"].items():
        assert record["errors"][name] == pytest.approx(value - ANSWER[name], abs=1e-10)
        millimetres = (value - ANSWER[name]) * 10 * scales["o"] * scales["l"] / scales["k"]
        assert record["errors_mm"][name] == pytest.approx(millimetres, abs=1e-7)
    assert f"{record['omega']:e}"[:4] in ("1.00", "2.00", "5.00") and scales["omega"] == record["omega"]
    status, output, _ = weigel(capsys, "check", "jordan", *WEIGELS)
    assert status == 0
    for text in ("0.075", "0.015", "-0.065", f"ω = {record['omega']:g}", "as good as a careful drawing"):
        assert text in output


def test_omega_is_the_largest_round_scale_that_fits(capsys):
    omega = record_of(capsys, "check", "jordan", *WEIGELS)["omega"]
    assert record_of(capsys, "check", "jordan", *WEIGELS, "--scale", f"omega={omega / 2}")["omega"] == omega / 2
    status, _, errors = weigel(capsys, "check", "jordan", *WEIGELS, "--scale", f"omega={2.5 * omega}")
    assert status == 2 and f"--scale omega={omega:g}" in errors


def test_no_scale_depends_on_the_numeric_answer(capsys, monkeypatch):
    true = record_of(capsys, "check", "jordan", *WEIGELS)
    monkeypatch.setattr(Exercise, "numeric", [500, 600, 700])
    misled = record_of(capsys, "check", "jordan", *WEIGELS)
    assert misled["errors"] != true["errors"] and misled["scales"] == true["scales"]


def test_commas_minus_signs_numbers_and_any_order(capsys):
    record = record_of(capsys, "check", "jordan", "z=−0,32", "1=0,675", "y = +1,168")
    assert record["readings"] == {"x": 0.675, "y": 1.168, "z": -0.32}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["x=0.68", "y=1.17"], "missing for z"),
        ([*WEIGELS, "x=0.7"], "x is given twice"),
        (["X=0.68", "y=1.17", "z=0.32"], "no unknown X (did you mean x?)"),
        ([*WEIGELS, "w=1"], "the unknowns are x, y, z"),
        (["x=abc", "y=1", "z=1"], "abc"),
        (["x=nan", "y=1", "z=1"], "nan"),
        (["0.68", "1.17", "0.32"], "NAME=VALUE"),
        (["x=1y=2", "z=3"], "after x= there must be a value"),
        (["x=1,2,3", "y=2", "z=3"], "no unknown 3 y"),
        (["x=1e200", "y=2", "z=3"], "out of range"),
        (["x=1km", "y=2", "z=3"], "1km"),
        ([*WEIGELS, "--colour"], "--colour"),
        ([*WEIGELS, "--pass", "3", "--from", "x=1mm", "y=1", "z=1"], "needs the values themselves"),
        ([], "NAME=VALUE"),
        ([*WEIGELS, "--from", "x=1", "y=1"], "missing after --from for z"),
        ([*WEIGELS, "--pass", "3"], "--from must give"),
        ([*WEIGELS, "--pass", "1", "--from", *WEIGELS], "--pass must be"),
    ],
)
def test_bad_values_are_refused(capsys, words, message):
    status, output, errors = weigel(capsys, "check", "jordan", *words)
    assert (status, output) == (2, "") and message in errors


@pytest.mark.parametrize(
    ("y", "hint"),
    [(-1.17, "wrong sign"), (11.7, "10 times too large"), (0.585, "2 times too small"), (None, "millimetres")],
)
def test_hints_name_the_mistake(capsys, y, hint):
    scales = ["--scale", "k=1", "--scale", "l=0.5", "--scale", "o=10"]
    hints = record_of(capsys, "check", "jordan", "x=0.68", f"y={y or 58.5}", "z=0.32", *scales)["hints"]
    assert list(hints) == ["y"] and hint in hints["y"]


def test_hints_in_a_later_pass_are_about_the_correction(capsys):
    hints = record_of(capsys, "check", "jordan", "x=0.6848", "y=-0.0023", "z=0.3209", "--from", *WEIGELS)["hints"]
    assert list(hints) == ["x", "y"] and "wrong sign" in hints["x"] and "correction alone" in hints["y"]


@pytest.mark.parametrize(
    "words",
    [
        ["x=0.68,", "y=-1.54,", "z=0.32"],
        ["x=0.68, y=-1.54, z=0.32"],
        ["x=0,68,y=-1,54,z=0,32"],
        ["1=0,68,2=-1,54,3=0,32"],
        ["x", "=", "0,68;", "y", "=", "-1,54;", "z", "=0,32;"],
        ["x=", "0.68", "y=", "−1.54", "z=", ".32"],
        ["x=34mm", "y", "=", "-77mm", "z=1,6", "cm"],
        ["x=34", "mm,", "y=-77,0", "mm,", "z=0.32"],
        ["34mm", "-77mm", "16", "mm"],
        ["34mm,", "-77", "mm,", "16mm"],
        ["--paper", "A4", "x=0.68", "--lang", "de", "y", "=", "-1,54", "--pass", "1", "z=0.32"],
    ],
)
def test_values_as_people_type_them(capsys, words):
    scales = ["--scale", "k=1", "--scale", "l=0.5", "--scale", "o=10"]
    assert record_of(capsys, "check", "jordan", *words, *scales)["readings"] == {"x": 0.68, "y": -1.54, "z": 0.32}


def test_python_takes_the_same():
    sheet = weigel_graphic.worksheet("jordan", scales={"k": 1, "l": 0.5, "o": 10})
    for values in ("x = 0,68; y = −77 mm; z=0.32", {"x": 0.68, "y": "-77 mm", "z": "0,32"}):
        assert sheet.check(values)["readings"] == {"x": 0.68, "y": -1.54, "z": 0.32}
    second = sheet.next_pass("x=34mm y=58.5mm z=16mm")
    worth = 1 / (100 * second.scales["omega"])
    assert second.check("x=-10mm y=0mm z=0.3")["readings"] == pytest.approx(
        {"x": 0.68 - 10 * worth, "y": 1.17, "z": 0.3}
    )


def test_readings_of_a_reduced_fit_give_the_users_unknowns(tmp_path):
    (tmp_path / "f.toml").write_text('model = "y = a + b*t"\n[data]\nt = [1998, 1999, 2001, 2002]\ny = [1, 2, 4, 5]\n')
    sheet = weigel_graphic.worksheet(tmp_path / "f.toml")
    true = {name: -length for name, length in sheet.check("a=0mm b=0mm")["errors_mm"].items()}
    assert sheet.check(f"a={true['a']}mm b={true['b']}mm")["readings"] == pytest.approx({"a": -1997, "b": 1})
    assert sheet.check("a°=3, b=1")["readings"] == {"a": -1997, "b": 1}


def test_german(capsys):
    output = weigel(capsys, "check", "jordan", "x=0,68", "y=1,17", "z=-0,32", "--lang", "de")[1]
    assert "Jordans Beispiel" in output and "Toleranz" in output and "Schritt 21 auf Blatt «c»" in output
    assert english_in(output) == []
    assert "es fehlt ein Wert für z" in weigel(capsys, "check", "jordan", "x=1", "y=1", "--lang", "de")[2]


def test_values_that_close_the_equations_need_no_pass(capsys, tmp_path):
    (tmp_path / "p.txt").write_text("2x + y = 2\nx + 3y = 3.5\n")
    words = ["check", tmp_path / "p.txt", "x=0.5", "y=1"]
    status, output, errors = weigel(capsys, *words, "--out", tmp_path / "next.pdf")
    assert status == 0 and "close the equations exactly" in output and "no worksheet was written" in errors
    assert not (tmp_path / "next.pdf").exists()
    record = record_of(capsys, *words)
    assert (record["closed"], record["omega"], record["misclosures"]) == (True, None, [0, 0])


def test_the_next_sheets_carry_the_misclosures(capsys, tmp_path):
    record = record_of(capsys, "check", "jordan", *WEIGELS, "--out", tmp_path / "next.pdf")
    assert (tmp_path / "next-solution.pdf").exists()
    sheets = read_pdf(tmp_path / "next.pdf").points.values()
    for points, a, mark, misclosure in zip(
        sheets, ("A", "A₁", "A₂"), ("ω₁", "ω₂", "ω₃"), record["misclosures"], strict=True
    ):
        assert points[mark][0] - points[a][0] == pytest.approx(10 * record["omega"] * misclosure, abs=0.01)


def test_totals_alone_chain_too(capsys):
    first = record_of(capsys, "check", "jordan", *WEIGELS)
    second = record_of(capsys, "check", "jordan", "x=0.6752", "y=1.1677", "z=0.3209")
    assert second["omega"] >= 50 * first["omega"]
    assert [second["scales"][name] for name in "ko"] == [first["scales"][name] for name in "ko"]


def test_correlates_give_the_corrections(capsys, tmp_path):
    record = record_of(capsys, "check", written(tmp_path, "conditions.toml"), "k1=1", "k2=2", "k3=4")
    assert record["corrections"] == {"v1": 5, "v2": 3, "v3": -1, "v4": 6, "v5": 4}
