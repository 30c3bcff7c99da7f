import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from weigel_graphic.base.shell import command
from weigel_graphic.base.words import Words
from weigel_graphic.readers import read_text
from weigel_graphic.views.report.understanding import how_it_was_read

TABLE = "id,p,q,observed,stdev\nA,1,0,1,2\nB,0,1,2,1\nC,1,-2.5,3,1\n"


def test_the_terminal_and_the_json_say_how_the_input_was_read(weigel):
    Path("table.csv").write_text(TABLE)
    shown = weigel("solve", "table.csv").out
    assert "p - 2.5 q - 3 = v" in shown
    assert "Columns p, q: coefficients of the unknowns." in shown
    columns = json.loads(weigel("solve", "table.csv", "--json").out)["input"]["columns"]
    assert [column["role"] for column in columns] == ["name", "unknown", "unknown", "observed", "stdev"]


def test_without_a_command_it_prints_help_with_three_examples_and_still_fails(weigel):
    bare = weigel()
    assert (bare.status, bare.err, bare.out) == (2, "", weigel("--help").out)
    assert [line.split()[1] for line in bare.out.splitlines() if line.startswith("  weigel ")] == [
        "demo",
        "fit",
        "solve",
    ]


def test_long_input_is_abridged():
    problem = read_text("\n".join(f"x = 1 ({number})" for number in range(1, 101)), "input")
    lines = how_it_was_read(problem, Words("de"), most=2)
    assert lines[2:4] == ["… und 98 weitere", "Als Gleichungsnummern gelesen und weggelassen: (1), (2), …, (100)"]


def test_a_warning_can_be_said_again_in_german_after_pickling():
    (warning,) = pickle.loads(pickle.dumps(read_text("2x + y = 1O\nx - y = 2", "input").warnings))
    assert Words().again(warning) == warning
    assert Words("de").again(warning).startswith("Zeile 1: in '1O' steht ein Buchstabe")


def test_warnings_are_shown_when_there_is_no_solution(weigel):
    Path("total.csv").write_text("a,b,c,observed\n1,2,3,4\n2,1,1,5\n3,3,4,9")
    done = weigel("solve", "total.csv")
    assert (done.status, "looks like a total" in done.err) == (1, True)


def test_redirected_output_keeps_its_symbols():
    done = subprocess.run(
        [sys.executable, "-m", "weigel_graphic", "solve", "-"],
        input="δ + ε = 3; δ - ε = -1; 2δ + ε = 4.1".encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert "δ + ε - 3 = v" in done.stdout.decode()


@pytest.mark.parametrize(
    ("platform", "variable", "line"),
    [
        ("linux", "SHELL", r""" "a b.txt" "x'=…" δ=… 'C:\d.txt' '$1'"""),
        ("win32", "PROMPT", r''' "a b.txt" "x'=…" δ=… C:\d.txt "$1"'''),
        ("win32", "PSModulePath", r""" "a b.txt" "x'=…" δ=… C:\d.txt '$1'"""),
    ],
)
def test_commands_are_quoted_for_the_shell(monkeypatch, platform, variable, line):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(os, "environ", {variable: "set"})
        printed = command(["weigel", "a b.txt", "x'=…", "δ=…", r"C:\d.txt", "$1"])
    assert printed == "weigel" + line


@pytest.mark.parametrize("module", ["weigel_graphic.cli.interruption", "argparse", "numpy", "rich"])
def test_ctrl_c_during_an_import_gives_one_line(module):
    code = f"""
import signal, sys
class Interrupting:
    def find_spec(self, name, path, target):
        if name == {module!r}:
            signal.raise_signal(signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupting())
from weigel_graphic.cli import main
sys.exit(main(["solve", "jordan"]))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "weigel: error: interrupted\n")


def test_a_negative_pivot_matters_only_in_stated_normal_equations(weigel):
    Path("school.txt").write_text("x + y = 3\nx - y = 1")
    assert weigel("solve", "school.txt").err == ""
    assert "pivot is negative" in weigel("solve", "school.txt", "--kind", "normal").err
