"""Discrepancies are found by computing, and each is explained."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from weigel_graphic import examples
from weigel_graphic.base.words import Words
from weigel_graphic.demonstration import audit_report as report
from weigel_graphic.demonstration.audit import audit_of


def first(audit, name):
    return next(finding for finding in audit.findings if finding.entry.name["en"] == name)


@pytest.mark.parametrize("name", examples.names())
def test_discrepancies_and_explanations_match(audited, name):
    _, audit = audited(name)
    assert [each.entry for each in audit.discrepancies] == [each.entry for each in audit.findings if each.entry.why]
    assert {each.entry.why for each in audit.discrepancies} == set(audit.example.explanations)


@pytest.mark.parametrize("name", [name for name in examples.names() if name != "jordan"])
def test_refined_graphical_values_are_the_exact_ones(audited, name):
    refined = [each for each in audited(name)[1].findings if each.entry.value and not each.entry.exact]
    assert refined
    assert [each.graphical for each in refined] == pytest.approx([each.exact for each in refined], rel=1e-9, abs=1e-9)


def test_weigels_settings_give_his_two_passes_digit_for_digit(audited):
    passes = [finding for _, findings in audited("jordan")[1].tables[:2] for finding in findings]
    assert len(passes) == 15
    assert [each.graphical for each in passes] == pytest.approx([each.printed.value for each in passes], abs=1e-12)


def test_his_weights_are_compared_as_first_read(audited):
    _, audit = audited("jordan")
    assert [first(audit, name).graphical for name in ("[αα]", "[αβ]", "[γγ]")] == pytest.approx([0.094, 0.052, 0.078])
    assert [each.entry.name["en"] for each in audit.discrepancies] == ["[ββ]", "[pδδ]", "x"]


@pytest.mark.parametrize(
    ("name", "entry", "exact"),
    [
        ("dokulil", "α₁", pytest.approx(-0.73595, abs=5e-6)),
        ("morpurgo-2", "[vv]", pytest.approx(1.304, abs=5e-4)),
        ("morpurgo-5", "aw₃", pytest.approx(124.1, abs=0.05)),
        ("morpurgo-6", "w₁", pytest.approx(12 * 3600 + 54 * 60 + 27, abs=0.01)),
        ("wellisch-quadrilateral", "angle 1, observed", pytest.approx(5 * 3600 + 41 * 60 + 39.7, abs=0.01)),
        ("legendre-1805", "C", pytest.approx(0.00007815, abs=5e-9)),
    ],
)
def test_known_misprints_are_found(audited, name, entry, exact):
    finding = first(audited(name)[1], entry)
    assert (finding.is_discrepancy, finding.exact) == (True, exact)


def test_a_figure_that_is_changed_in_the_data_becomes_a_discrepancy(audited):
    outcome, audit = audited("gauss-1809")
    table = audit.example.comparisons[1]
    spoilt = replace(table, entries=[replace(table.entries[0], printed="2.471"), *table.entries[1:]])
    found = audit_of(replace(audit.example, comparisons=[spoilt]), outcome).discrepancies
    assert (audit.discrepancies, [each.entry.name["en"] for each in found]) == ([], ["p"])


def test_other_settings_change_the_graphical_values_and_nothing_else(audited):
    (_, own), (_, other) = audited("jordan"), audited("jordan", reading=0.1, passes=1)
    assert [each.exact for each in other.findings] == [each.exact for each in own.findings]
    assert (first(other, "x′").graphical, first(other, "δx").graphical) == (pytest.approx(0.675), None)
    assert ["settings were changed" in report.verdict(each, Words()) for each in (own, other)] == [False, True]


def test_the_other_methods_are_drawn_with_the_same_instrument(audited):
    finding = first(audited("wellisch-triangle", passes=1, reading=1)[1], "vα")
    assert finding.exact == pytest.approx(-10 / 3)
    assert 1e-4 < abs(finding.graphical - finding.exact) < 0.1


def test_the_manual_has_the_counts_of_every_historical_example(audited):
    manual = (Path(__file__).parents[2] / "docs" / "demonstrations.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `(\S+)` \|.*\| (\d+) \| (\d+) \|$", manual, re.MULTILINE)
    audits = [audited(name)[1] for name in examples.names()]
    assert {name: (int(compared), int(off)) for name, compared, off in listed} == {
        audit.example.name: (sum(each.printed is not None for each in audit.findings), len(audit.discrepancies))
        for audit in audits
        if not audit.example.made_up
    }
