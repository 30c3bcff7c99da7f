import csv
import errno
import json
import os
import select
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from problems import JORDAN

import weigel_graphic
from weigel_graphic.base import progress
from weigel_graphic.cli import terminal
from weigel_graphic.drawing import pdf

KEYS = "kind converged warnings unknowns stdev passes cofactors residuals correlates pvv dof m0"
KEYS += " functions scales points numeric"
LEVELLING = """<gama-local><network><points-observations>
<point id="A" z="10" fix="z"/><point id="=B1" adj="z"/>
<height-differences>
<dh from="A" to="=B1" val="1.000" stdev="2"/><dh from="A" to="=B1" val="1.004" stdev="2"/>
</height-differences></points-observations></network></gama-local>"""


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.txt").write_text(JORDAN)
    return "mine.txt"


def process(*arguments, cwd, text="", **environment):
    command = [sys.executable, "-m", "weigel_graphic", *arguments]
    return subprocess.run(command, input=text.encode(), capture_output=True, cwd=cwd, env=os.environ | environment)


def test_the_table_shows_graphical_beside_numeric_and_draws_nothing(weigel, mine):
    done = weigel("solve", mine)
    assert (done.status, done.err) == (0, "")
    assert "Normal equations with 3 unknowns" in done.out
    assert done.out.count("0.6752039007") == 2
    assert os.listdir() == [mine]


def test_json_has_the_promised_keys_and_equals_the_python_result(weigel, mine):
    scales = ["--scale", "k=1", "--scale", "l=1", "--scale", "o=10", "--scale", "ω=100"]
    record = json.loads(weigel("solve", mine, "--json", "--reading", 1, "--passes", 2, *scales).out)
    solution = weigel_graphic.solve(Path(mine), reading=1, passes=2, scales={"k": 1, "l": 1, "o": 10, "omega": 100})
    assert record == solution.to_dict()
    assert all(getattr(solution, key) == record[key] for key in KEYS.split())
    assert record["unknowns"] == {"x": 0.6752, "y": 1.1677, "z": 0.3209}


def test_the_same_input_gives_the_same_bytes_in_any_process(tmp_path):
    for name in "12":
        outputs = [f"--out={name}.pdf", f"--out={name}.svg", f"--protocol={name}.json", "--instrument=pencil"]
        assert process("solve", "-", *outputs, cwd=tmp_path, text="2x = 1", PYTHONHASHSEED=name).returncode == 0
    for suffix in (".pdf", "-02.svg", ".json"):
        assert (tmp_path / f"1{suffix}").read_bytes() == (tmp_path / f"2{suffix}").read_bytes()


def test_an_ascii_terminal_and_a_pipe_get_plain_text(tmp_path):
    done = process("solve", "-", cwd=tmp_path, text="2δx = 1", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"0.5" in done.stdout and b"\x1b" not in done.stdout


@pytest.mark.parametrize(
    ("text", "options", "status", "message"),
    [
        ("x + y = 1\nx*y = 2", [], 2, "bad.txt, line 2"),
        ("x + y = 1\nx + y = 1", [], 1, "do not determine x, y"),
        ("x + 0.9999y = 1\n0.9999x + y = 2", ["--plain", "--instrument", "pencil"], 1, "do not converge"),
        ("x = 1", ["--scale", "q=1"], 2, "a scale must be one of"),
        ("x = 1", ["--scale", "k=0"], 2, "the scale k"),
        ("x = 1", ["--scale", "k"], 2, "NAME=VALUE"),
        ("x = 1", ["--paper", "B5"], 2, "the paper must be"),
        ("x = 1", ["--passes", "0"], 2, "passes must be"),
        ("x = 1", ["--reading", "nan"], 2, "--reading"),
        ("x = 1", ["--method", "angles"], 2, "survey network"),
        ("x = 1", ["--out", "x.doc"], 2, "must end in"),
        ("x = 1", ["--out", "missing/x.pdf"], 2, "no folder missing"),
        ("x = 1", ["--protocol", "bad.txt"], 2, "input file"),
        ("x = 1", ["--protocol", "good.pdf"], 2, "two outputs"),
        ("a = 10.02 m\nb = 5.01 m\na + b = 15.06m", [], 2, "line 1: 'm' stands only after closing numbers"),
    ],
)
def test_errors_name_their_cause_and_leave_nothing(weigel, text, options, status, message):
    Path("bad.txt").write_text(text)
    done = weigel("solve", "bad.txt", "--out", "good.pdf", *options)
    assert (done.status, done.out, os.listdir()) == (status, "", ["bad.txt"])
    assert message in done.err


def test_an_unknown_may_have_the_name_of_a_unit():
    assert weigel_graphic.solve("m + b = 3\nb = 2 m").unknowns == {"m": 1, "b": 2}


def test_pages_left_by_a_longer_run_are_pointed_out(weigel):
    Path("one.txt").write_text("2x = 1")
    pages = len(weigel_graphic.solve("2x = 1").save("x.png"))
    Path(f"x-{pages + 1:02}.png").write_text("older")
    assert f"x-{pages + 1:02}.png and any after it" in weigel("solve", "one.txt", "--out", "x.png").out


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_long_work_shows_progress_on_a_terminal(monkeypatch):
    screen, device = os.openpty()
    monkeypatch.setattr(terminal, "_PROGRESS_DELAY", 0)
    monkeypatch.setenv("TERM", "xterm")
    shown = b""
    with open(device, "w") as stream, open(screen, "rb", buffering=0) as reader:
        monkeypatch.setattr(sys, "stderr", stream)
        with terminal.showing_progress():
            progress.report("drawing the sheets", 0.5)
            while b"drawing the sheets" not in shown and select.select([reader], [], [], 30)[0]:
                shown += reader.read(4096)
    assert b"drawing the sheets" in shown


def test_no_solution_is_json_too(weigel):
    Path("singular.txt").write_text("x + y = 1\nx + y = 1")
    done = weigel("solve", "singular.txt", "--json")
    assert (done.status, json.loads(done.out)["converged"], json.loads(done.out)["unknowns"]) == (1, False, None)


@pytest.mark.parametrize(
    ("failure", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space left"), 2)]
)
def test_an_older_file_survives_a_failure_halfway(weigel, mine, monkeypatch, failure, status):
    def write_half(pages, stream, title):
        stream.write(b"half")
        raise failure

    monkeypatch.setattr(pdf, "write_pdf", write_half)
    Path("old.pdf").write_text("older")
    done = weigel("solve", mine, "--out", "first.csv", "--out", "old.pdf")
    assert (done.status, sorted(os.listdir()), Path("old.pdf").read_text()) == (status, [mine, "old.pdf"], "older")
    assert done.err.startswith("weigel: error:")


def test_users_text_stays_text(weigel):
    Path("names.csv").write_text('name,x,observed\n[red]one[/red],1,1\n"=1+1",1,2\n')
    assert "[red]one[/red]" in weigel("solve", "names.csv").out
    Path("net.xml").write_text(LEVELLING)
    assert weigel("solve", "net.xml", "--out", "points.csv").status == 0
    rows = {row["id"]: row for row in csv.DictReader(Path("points.csv").read_text("utf-8-sig").splitlines())}
    assert float(rows["'=B1"]["z"]) == 11.002


def test_replay_confirms_a_protocol_and_refuses_a_damaged_one(weigel, mine):
    weigel("solve", mine, "--protocol", "steps.json")
    assert "follow from their inputs" in weigel("replay", "steps.json").out
    protocol = json.loads(Path("steps.json").read_text("utf-8"))
    protocol["steps"][40]["inputs"] = [99]
    Path("steps.json").write_text(json.dumps(protocol))
    done = weigel("replay", "steps.json")
    assert done.status == 2 and "step 40" in done.err


def test_a_notebook_shows_the_first_sheet():
    shown = weigel_graphic.solve(JORDAN)._repr_svg_()
    assert shown.startswith("<svg") and "Sheet «a»" in shown


NUMBER = st.sampled_from(["0", "1", "-1", "2", "0.5", "1/3", "7", "1e-8", "1e8", "1e99", "-1e-99", "1.0000001"])
EQUATION = st.builds(
    lambda row, right: (
        " + ".join(f"({a}){x}" for a, x in zip(row, "xyz", strict=False))
        .replace("(", "")
        .replace(")", " ")
        .replace("+ -", "- ")
        + f"= {right}"
    ),
    st.lists(NUMBER, min_size=1, max_size=3),
    NUMBER,
)


@settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.one_of(st.text(max_size=40), st.lists(EQUATION, min_size=1, max_size=4).map("\n".join)),
    st.sampled_from(["ruler", "pencil"]),
)
def test_any_text_gives_the_right_result_or_a_clear_error(weigel, text, instrument):
    Path("any.txt").write_text(text, "utf-8")
    done = weigel("solve", "any.txt", "--json", "--instrument", instrument)
    if done.status:
        assert done.status in (1, 2) and done.err.startswith("weigel: error:")
    else:
        assert "numeric check differs" not in done.err
        assert json.loads(done.out)["converged"]
