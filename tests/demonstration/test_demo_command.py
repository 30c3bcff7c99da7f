"""`weigel demo`."""

import json
import shlex
from pathlib import Path

import pdfplumber
import pytest

from weigel_graphic import examples
from weigel_graphic.drawing.display import MM_PER_POINT


def files():
    return sorted(path.name for path in Path().iterdir())


def page_widths(path):
    with pdfplumber.open(path) as document:
        return [round(page.width * MM_PER_POINT) for page in document.pages]


def test_alone_it_audits_weigels_example_and_writes_its_pdf(weigel):
    status, output, errors = weigel("demo")
    assert (status, errors, files()) == (0, "", ["jordan.pdf"])
    for expected in ("the text has", "0.675204", "84.35", "84.3269", "3 of 25", "--audit", "one page of A1"):
        assert expected in output
    assert len(output.splitlines()) <= 24
    assert sorted(page_widths("jordan.pdf"))[-2:] == [420, 841]


@pytest.mark.parametrize("name", examples.names())
def test_every_audit_in_brief_fits_a_screen(weigel, name):
    lines = weigel("demo", name, "--out", "results.csv")[1].splitlines()
    assert len(lines) <= 22
    assert max(map(len, lines)) <= 80


def test_the_whole_audit_is_printed_on_request(weigel):
    output = weigel("demo", "--audit", "--out", "results.csv")[1]
    for expected in ("Österreichische Zeitschrift", "[βγ]", "Note 3:", "Also in the text"):
        assert expected in output


def test_the_json_is_that_of_solve_with_the_audit_and_no_file_is_written(weigel):
    solved, shown = (json.loads(weigel(command, "dokulil", "--json")[1]) for command in ("solve", "demo"))
    assert {key: shown[key] for key in solved} == solved
    assert "Dokulil" in shown["citation"]
    assert all(row["discrepancy"] == bool(row["explanation"]) for row in shown["audit"])
    assert files() == []


def test_options_override_the_authors_settings(weigel):
    record = json.loads(weigel("demo", "--json", "--digits", "10", "--scale", "omega=50")[1])
    assert (record["converged"], record["scales"]["omega"], record["scales"]["kappa"]) == (True, 50, 10)


def test_a_rougher_instrument_does_not_keep_weigels_scale_for_the_misclosures(weigel):
    status, output, _ = weigel("demo", "--instrument", "pencil", "--error", "0.5", "--json", "--out", "rough.pdf")
    assert (status, files()) == (0, ["rough.pdf"])
    assert json.loads(output)["scales"]["omega"] < 100


def test_another_method_is_drawn_but_the_audit_stays_the_authors(weigel):
    own, other = (json.loads(weigel("demo", "morpurgo-2", "--json", *more)[1]) for more in ([], ["--method=indirect"]))
    assert (other["network"]["method"], other["audit"]) == ("indirect", own["audit"])


def test_a_named_paper_holds_for_every_page_and_the_missing_plate_is_reported(weigel):
    status, output, _ = weigel("demo", "--paper", "A4")
    assert (status, set(page_widths("jordan.pdf"))) == (0, {297})
    assert "The plate does not fit A4" in output


def test_a_plate_for_smaller_paper_says_which_scales_it_has(weigel):
    status, output, _ = weigel("demo", "--plate", "--paper", "A2")
    assert (status, page_widths("jordan-plate.pdf")) == (0, [594])
    assert "smaller scales: k = 0.5" in output


def test_the_list_has_one_example_a_line_with_its_name_first(weigel):
    status, output, _ = weigel("demo", "--list")
    assert (status, sorted(line.split()[0] for line in output.splitlines())) == (0, examples.names())


@pytest.mark.parametrize("name", examples.names())
def test_an_exported_file_solves_to_the_same_result(weigel, name):
    assert (weigel("demo", name, "--export", "own.toml")[0], files()) == (0, ["own.toml"])
    text = Path("own.toml").read_text(encoding="utf-8")
    assert "[example" not in text
    options = shlex.split(text.partition("weigel solve FILE")[2].partition("\n")[0])
    solved = json.loads(weigel("solve", "own.toml", "--json", *options)[1])
    shown = json.loads(weigel("demo", name, "--json")[1])
    for key in ("unknowns", "residuals", "passes", "points", "pvv"):
        assert solved[key] == shown[key]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["morpurgo5"], "did you mean 'morpurgo-5'"),
        (["dokulil", "--plate", "--brief"], "give one of them"),
        (["--plate", "--out", "plate.csv"], "must end in"),
        (["--plate", "--paper", "A3", "--scale", "k=1"], "does not fit A3"),
        (["--plate", "--paper", "A4"], "it needs A3"),
        (["--export", "missing/own.toml", "--out", "jordan.pdf"], "no folder"),
    ],
)
def test_bad_usage_is_explained_and_writes_nothing(weigel, arguments, message):
    status, output, errors = weigel("demo", *arguments)
    assert (status, output, files()) == (2, "", [])
    assert message in errors
