"""The results in the order in which they are reported."""

from __future__ import annotations

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words

from . import network_report as network
from . import results

Part = Table | str


def main_results(outcome: Outcome, say: Words, most: int) -> list[Part]:
    ours, theirs = outcome.network, outcome.numeric_network
    parts: list[Part | None]
    if ours and theirs:
        parts = [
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
    if outcome.network:
        return network.observations_table(outcome.network, say, most)
    return results.residuals_table(outcome, say, most)
