"""The results in the order in which they are reported."""

from __future__ import annotations

from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words

from . import network_report as network
from . import results

if TYPE_CHECKING:
    from weigel_graphic.survey.result import NetworkResult

Part = Table | str
_WORST_CLOSURES = 10


def main_results(outcome: Outcome, say: Words, most: int) -> list[Part]:
    ours, theirs = outcome.network, outcome.numeric_network
    parts: list[Part | None]
    if ours and theirs:
        from .survey_tables import traverse_tables

        parts = [
            *traverse_tables(ours, say, most),
            *network.precision(ours, say),
            network.coordinates_table(ours, theirs, say, most),
            network.suspects(ours, say, min(most, 20)),
            network.figures_table(ours, theirs, say, most),
        ]
    else:
        parts = [
            *results.unknowns_tables(outcome, say, most),
            results.statistics_table(outcome, say),
            results.functions_table(outcome, say, most),
        ]
    return [part for part in parts if part is not None]


def residuals(outcome: Outcome, say: Words, most: int) -> Table | None:
    """A network has its own, among its `survey_details`."""
    return None if outcome.network else results.residuals_table(outcome, say, most)


def survey_details(result: NetworkResult, say: Words, most: int) -> list[Part]:
    """What a filed report has beyond the main results."""
    from . import survey_tables as tables

    ellipses = tables.ellipses_table(result, say, most)
    return [
        *([ellipses] if ellipses else []),
        *tables.closure_tables(result, say, most),
        *tables.observation_tables(result, say, most),
    ]


def short_survey_details(result: NetworkResult, say: Words, most: int) -> list[Part]:
    """For the terminal. Of a network with more observations than `most`, only the worst closures."""
    from .survey_tables import closure_tables

    if len(result.observations) <= most:
        return survey_details(result, say, most)
    return [
        *closure_tables(result, say, _WORST_CLOSURES),
        say("The observations are in the output of --out and --json."),
    ]
