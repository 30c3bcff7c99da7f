"""`weigel replay` gives the answer from the file alone, and notices when the file does not lead to it."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from problems import JORDAN, JORDAN_ABSOLUTE, JORDAN_MATRIX, assert_digits, fractions, inverse

HILBERT = "\n".join(" + ".join(f"(1/{row + at + 1})x{at}" for at in range(5)) + " = 1" for row in range(5))
FILES = {
    "jordan.txt": JORDAN,
    "hilbert.txt": HILBERT,
    "units.txt": "4000000x + 30y = 1\n30x + 0.002y = 7",
    "overshoot.txt": "x + 0.99y = 1\n0.99x + y = 0.5",
    "zero.txt": "3x + y = 0\nx + 2y = 0",
}
RUNS = [
    *(f"{name} --instrument {instrument}" for name in FILES for instrument in ("ruler", "exact", "pencil")),
    *("linear-system", "conditions", "conditions-with-unknowns", "constraints", "free-levelling", "dokulil"),
    *("morpurgo-1", "wellisch-triangle", "jordan --tools euclid", "jordan --reading 1/3"),
    "gauss-1809 --form-sums --approximate-values --instrument pencil",
]


@pytest.fixture
def written(weigel):
    def write(run):
        for name, text in FILES.items():
            Path(name).write_text(text)
        solved = json.loads(weigel("solve", *run.split(), "--json", "--protocol", "steps.json").out)
        return solved, json.loads(Path("steps.json").read_text("utf-8"))

    return write


@pytest.mark.parametrize("run", RUNS)
def test_the_answer_is_rebuilt(weigel, written, run):
    solved, _ = written(run)
    rebuilt = json.loads(weigel("replay", "steps.json", "--json").out)
    assert [done["reading"] for done in rebuilt["passes"]] == [done["reading"] for done in solved["passes"]]
    for key in ("unknowns", "correlates", *["residuals"] * isinstance(solved["residuals"], dict)):
        if solved[key]:
            assert rebuilt[key] == pytest.approx(
                solved["numeric"][key], rel=1e-9, abs=1e-5 if solved["points"] else 1e-12
            )


def test_a_stranger_gets_the_answer_by_following_the_manual(written):
    _, protocol = written("jordan.txt --instrument pencil")
    drawn, total = protocol["drawn"], [Fraction(each) for each in protocol["drawn"]["start"]]
    for step in protocol["steps"]:
        if (step["figure"], step["task"], step["role"]) == ("sheets", "pass", "reading"):
            for row, column, factor in drawn["right"]:
                total[row] += Fraction(factor) * (column == step["sheet"]) * step["value"] / (10 * step["scale"])
    assert_digits(total, -inverse(JORDAN_MATRIX) @ fractions(JORDAN_ABSOLUTE), 10)


def misread(protocol):
    """By less than a pencil may slip, so that only the next pass can tell."""
    next(step for step in protocol["steps"] if (step["task"], step["role"]) == ("pass", "reading"))["value"] += 0.1


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        (misread, 1, "true misclosure in pass 2"),
        (lambda file: file["equations"]["absolute"].__setitem__(0, "2"), 1, "true misclosure in pass 1"),
        (lambda file: file["equations"]["matrix"][0].__setitem__(2, "17"), 1, "the equations give"),
        (lambda file: file["drawn"]["passes"].pop(), 2, "damaged"),
        (lambda file: file["drawn"].update(k="1e999999999"), 2, "not a fraction"),
        (lambda file: file.pop("drawn"), 2, "damaged"),
    ],
)
def test_a_file_that_does_not_lead_to_its_answer(weigel, written, change, status, message):
    _, protocol = written("jordan.txt --instrument pencil")
    change(protocol)
    Path("steps.json").write_text(json.dumps(protocol))
    done = weigel("replay", "steps.json")
    assert (done.status, message in done.err) == (status, True)


def test_a_protocol_without_equations_is_confirmed_and_gives_no_answer(weigel):
    done = weigel("replay", Path(__file__).parents[1] / "stored" / "protocol-1.json", "--json")
    assert (done.status, json.loads(done.out)["unknowns"]) == (0, None)
    assert "holds no equations" in done.err


@pytest.mark.parametrize(("millimetres", "status"), [(0.1, 0), (1.5, 1)])
def test_a_pencil_may_slip_but_not_by_fifteen_times_its_error(weigel, millimetres, status):
    assert weigel("solve", "jordan", "--instrument", "pencil", "--protocol", "p.json").status == 0
    document = json.loads(Path("p.json").read_text("utf-8"))
    used = {number for step in document["steps"] for number in step["inputs"]}
    # Nothing builds on this span, so only its own slip can give it away.
    span = next(step for step in document["steps"] if step["operation"] == "take" and step["id"] not in used)
    span["value"] += millimetres
    Path("p.json").write_text(json.dumps(document))
    run = weigel("replay", "p.json")
    assert run.status == status
    assert (f"step {span['id']} lies" in run.err) == bool(status)
