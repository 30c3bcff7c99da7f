"""An audit in words and tables, for the terminal and the pages alike, and as JSON."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from textwrap import shorten
from typing import Any

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import NOTHING, Words
from weigel_graphic.examples.notes import Example

from .audit import Audit, Finding
from .printed import Printed

_MORE_DECIMALS = 2
_DIGITS = 9
_NOISE = 1e-9
# What one screen holds: rows, and characters of a table's title beside a name.
_BRIEF_ROWS, _BRIEF_TITLE = 6, 22


def provenance(example: Example, say: Words) -> list[str]:
    if example.citation is None:
        return [say("This example is made up. It has no historical source.")]
    if example.transcription == "scan":
        caution = say(
            "The text was machine-read from a scan, without its drawings. A discrepancy may be the author's, the"
            " printer's or the scan's."
        )
    else:
        caution = say("The numbers come from secondary transcriptions and were not compared with the original.")
    return [example.citation[say.language], caution]


def verdict(audit: Audit, say: Words) -> str:
    sentences = [say("Graphical values come from readings on the sheets. Exact ones are computed independently.")]
    if any(finding.graphical is None for finding in audit.findings):
        sentences.append(say("A dash stands where nothing is read."))
    if audit.printed_count:
        sentences.append(
            say(
                "Printed figures compared: {count}. Off by more than half a unit of their last place: {off}.",
                count=audit.printed_count,
                off=len(audit.discrepancies),
            )
        )
    return " ".join([*sentences, *_changed_settings(audit, say)])


def _changed_settings(audit: Audit, say: Words) -> list[str]:
    if audit.as_published or not audit.example.settings:
        return []
    return [say("The author's settings were changed, so the readings need not be the printed ones.")]


def explanation_numbers(audit: Audit) -> dict[str, int]:
    """In the order in which they are first needed."""
    keys = dict.fromkeys(finding.entry.why for finding in audit.discrepancies if finding.entry.why)
    return {key: number for number, key in enumerate(keys, 1)}


def explanations(audit: Audit, say: Words) -> list[str]:
    return [audit.example.explanations[key][say.language] for key in explanation_numbers(audit)]


def tables(audit: Audit, say: Words) -> Iterator[Table]:
    numbers = explanation_numbers(audit)
    for title, findings in audit.tables:
        if not any(finding.printed for finding in findings):
            yield _plain_table(title[say.language], findings, say)
            continue
        table = compared_table(title[say.language], findings, say)
        rows = [[*row, *_discrepancy(each, numbers, say)] for row, each in zip(table.rows, findings, strict=True)]
        stressed = [row for row, finding in enumerate(findings) if finding.is_discrepancy]
        titles = [say("off by"), say("note")] if stressed else ["", ""]
        yield Table(table.title, [*table.header, *titles], rows, stressed=stressed)


def compared_table(title: str, findings: Sequence[Finding], say: Words) -> Table:
    """A value that is not in the text is written like the first that is."""
    model = next(finding.printed for finding in findings if finding.printed)
    rows = [
        [
            each.entry.name[say.language],
            each.printed.spelled(say) if each.printed else NOTHING,
            *_computed(each, each.printed or model, say),
        ]
        for each in findings
    ]
    return Table(title, ["", say("the text has"), say("graphical"), say("exact")], rows)


def _plain_table(title: str, findings: Sequence[Finding], say: Words) -> Table:
    rows = [
        [each.entry.name[say.language], say.number(each.graphical, _DIGITS), say.number(each.exact, _DIGITS)]
        for each in findings
    ]
    return Table(title, ["", say("graphical"), say("exact")], rows)


def _discrepancy(finding: Finding, numbers: dict[str, int], say: Words) -> list[str]:
    """By how much the printed figure is off, and the number of the explanation."""
    if finding.printed is None or not finding.is_discrepancy:
        return ["", ""]
    difference = finding.printed.alike(finding.printed.value - finding.exact, say, _MORE_DECIMALS)
    return [difference, str(numbers.get(finding.entry.why or "", ""))]


def _computed(finding: Finding, model: Printed, say: Words) -> list[str]:
    read = finding.graphical
    # Zeros after the last digit of a reading would claim more than was read.
    more = 0 if read is not None and abs(round(read, model.decimals) - read) < _NOISE else _MORE_DECIMALS
    return [model.alike(read, say, more), model.alike(finding.exact, say, _MORE_DECIMALS)]


def terminal_report(audit: Audit) -> list[Table | str]:
    say, example = Words(plain=True), audit.example
    notes = [f"Note {number}: {text}" for number, text in enumerate(explanations(audit, say), 1)]
    slips = [f"Also in the text: {slip['en']}" for slip in example.slips]
    opening = [*provenance(example, say), "\n" + example.context["en"] + "\n", verdict(audit, say)]
    return [*opening, *tables(audit, say), *notes, *slips]


def brief_report(audit: Audit, unknowns: Collection[str]) -> list[Table | str]:
    """What the example is, its chief figures, and how many of the printed ones are off."""
    say, example = Words(plain=True), audit.example
    count = audit.printed_count
    if not count and not example.made_up:
        closing = "We have no printed results to compare. --audit gives the source of the data."
        return [example.summary["en"], *tables(audit, say), closing]
    if not count:
        closing = "--audit tells more about the example."
        return [example.summary["en"], *provenance(example, say), *tables(audit, say), closing]
    chief = _chief_findings(audit, unknowns)
    table = compared_table("The audit in brief", [finding for _, finding in chief], say)
    rows = [
        [name, *row[1:], _discrepancy(finding, {}, say)[0]]
        for (name, finding), row in zip(chief, table.rows, strict=True)
    ]
    header = [*table.header, "off by" if audit.discrepancies else ""]
    if off := len(audit.discrepancies):
        closing = f"Printed figures that are off: {off} of {count}. Some may be faults of our copy of the text."
        closing += " --audit explains each, and gives the source."
    else:
        closing = f"All {count} printed figures agree with the exact ones. --audit lists them, and gives the source."
    closing = " ".join([closing, *_changed_settings(audit, say)])
    return [example.summary["en"], Table(table.title, header, rows), closing]


def _chief_findings(audit: Audit, unknowns: Collection[str]) -> list[tuple[str, Finding]]:
    """The unknowns, then the discrepancies, then other readings; each with a name that tells it from the others."""
    everything = [(title["en"], finding) for title, findings in audit.tables for finding in findings]

    def precedence(place: int) -> tuple[bool, ...]:
        finding = everything[place][1]
        is_read = finding.graphical is not None
        return not (is_read and finding.entry.name["en"] in unknowns), not finding.is_discrepancy, not is_read

    chief = []
    for place in sorted(sorted(range(len(everything)), key=precedence)[:_BRIEF_ROWS]):
        title, finding = everything[place]
        name = finding.entry.name["en"]
        namesakes = [each for _, each in everything if each.entry.name["en"] == name and each is not finding]
        if any(each.graphical is not None or finding.graphical is None for each in namesakes):
            name += f" ({shorten(re.split('[,:]', title)[0], _BRIEF_TITLE, placeholder=' …')})"
        chief.append((name, finding))
    return chief


def audit_record(audit: Audit) -> dict[str, Any]:
    example = audit.example
    rows = [
        {
            "table": title["en"],
            "name": finding.entry.name["en"],
            "text": finding.entry.printed,
            "printed": finding.printed and finding.printed.value,
            "graphical": finding.graphical,
            "exact": finding.exact,
            "discrepancy": finding.is_discrepancy,
            "explanation": example.explanations[finding.entry.why]["en"] if finding.entry.why else None,
        }
        for title, findings in audit.tables
        for finding in findings
    ]
    return {
        "example": example.name,
        "made_up": example.made_up,
        "citation": example.citation["en"] if example.citation else None,
        "context": example.context["en"],
        "audit": rows,
        "slips": [slip["en"] for slip in example.slips],
    }
