"""What was done beyond the paper so that a pencil could solve many equations, and how coarse its weights are."""

from __future__ import annotations

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.regime import MOST_SMALL, Regime


def short_marks(regime: Regime, say: Words) -> list[str]:
    if not regime.shortest_mark:
        return []
    length = say.number(regime.shortest_mark)
    return [say("Short marks were treated as zero: coefficients and their products under {length} mm.", length=length)]


def extensions(construction: Construction, say: Words) -> list[str]:
    """One warning, if any of them was allowed."""
    found = short_marks(construction.sheets.plan.regime, say)
    if not found:
        return []
    if construction.lengthening:
        found.append(say("The square coefficients were laid off slightly too long, to keep the pivots long."))
    if count := construction.unknowns.combined:
        found.append(
            say(
                "In {count} passes the correction read was combined with the last step. The two factors were read"
                " from small sheets of their own, which only the protocol holds. Arithmetic set up their two"
                " equations and applied the factors.",
                count=count,
            )
        )
    return _as_one_warning(found, say)


def extensions_in_a_study(regime: Regime, say: Words) -> list[str]:
    found = short_marks(regime, say)
    if not found:
        return []
    found.append(say("Slow passes combined their corrections, which the predicted gains and the work leave out."))
    return _as_one_warning(found, say)


def _as_one_warning(sentences: list[str], say: Words) -> list[str]:
    return [" ".join([*sentences, say("This is our extension, not part of Weigel's paper; --plain turns it off.")])]


def coarse_weights(construction: Construction, say: Words) -> list[str]:
    if not (construction.band and construction.sheets.instrument.error):
        return []
    cause = say(
        "Past {count} unknowns the weight coefficients are read only once, so they keep the pencil's errors.",
        count=MOST_SMALL,
    )
    errors = construction.band_errors
    if errors is None or not len(errors):
        return [f"{cause} {say('Passes could not check them, so the standard deviations may be far off.')}"]
    finding = say(
        "Of {count} that were refined as a check, the typical one was off by {typical}% and the worst by {worst}%."
        " Standard deviations are off by about half as much.",
        count=len(errors),
        typical=say.number(100 * float(np.median(errors)), 2),
        worst=say.number(100 * float(errors.max()), 2),
    )
    return [f"{cause} {finding}"]
