from functools import cache

import pytest

from weigel_graphic.api.adjusting import adjust
from weigel_graphic.cli import main
from weigel_graphic.demonstration.audit import audit_of
from weigel_graphic.demonstration.problem import source_of
from weigel_graphic.examples.notes import example_named


@pytest.fixture(scope="session")
def audited():
    """An example's outcome and audit, with its own settings unless others are given."""

    @cache
    def run(name, language="en", **given):
        example = example_named(name)
        source = source_of(example, language)
        outcome = adjust(source.problem, source.settings_with(**given))
        return outcome, audit_of(example, outcome)

    return run


@pytest.fixture
def weigel(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return main(arguments), *capsys.readouterr()

    return run
