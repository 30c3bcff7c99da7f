"""Why the passes did not converge, and what would help."""

import math

import numpy as np

from .drafting import SHORTEST_BY_HAND, Draft, Drafter
from .scales import MM_PER_CM


def why_stalled(drafter: Drafter, draft: Draft, rate: float, passes: int) -> str:
    sheet = int(np.argmin(np.nan_to_num(np.abs(draft.sheets.pivots[:, 0]))))
    symbols, instrument = draft.arrangement.symbols(drafter.system.names), drafter.instrument
    pivot = (
        f"the pivot on sheet {symbols.sheet(sheet)} (for {symbols.unknowns[sheet]}) is {draft.shortest_pivot:.2g} mm"
    )
    if math.isinf(rate):
        effect = "lines that should cut are parallel"
    else:
        effect = f"each correction is {rate:.2g} times the one before"
    unit = float(draft.sheets.o * MM_PER_CM)
    if drafter.rules.scales.keys() & {"k", "o"} and min(unit, draft.longest_pivot) < 10:
        return (
            f"the passes do not converge: {effect}, because the given scales make the sheets too small"
            f" (OA is {unit:.2g} mm and the longest pivot {draft.longest_pivot:.2g} mm);"
            " enlarge k and o, or leave them out"
        )
    if drafter.system.regime.extra_sheets and (draft.arrangement.changes or draft.arrangement.is_nearly_diagonal):
        return (
            f"the passes do not converge: {effect}, because the instrument is too coarse for sheets of this size"
            f" (reading step {float(instrument.reading or 0):g} mm, error {instrument.error:g} mm)"
        )
    if drafter.regime.keeps_pivots_long and passes and not math.isinf(rate):
        other_cause = ", or a constraint has too many terms" if drafter.system.border else ""
        return (
            f"the passes do not converge: after {passes} of them each correction is still {rate:.3g} times the one"
            " before, although short marks were treated as zero and corrections combined. The equations are too"
            f" ill-conditioned for this pencil{other_cause}; use a finer instrument or larger paper"
        )
    cause = "too short to draw" if draft.shortest_pivot < SHORTEST_BY_HAND else "and drawing errors outweigh it"
    remedy = "use a finer instrument or larger paper"
    if drafter.rules.plain and drafter.system.regime.extra_sheets:
        remedy = "without --plain, a change of unknowns would be tried"
    elif drafter.rules.plain and instrument.error:
        remedy = "without --plain, short marks would be treated as zero and corrections combined"
    return f"the passes do not converge: {effect}. The equations are ill-conditioned: {pivot}, {cause}; {remedy}"
