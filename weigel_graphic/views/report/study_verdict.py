"""What a study comes to, in a few plain sentences, and which scales it advises."""

from __future__ import annotations

import math

from weigel_graphic.base.words import Words
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.crowd import NEARLY_ALL
from weigel_graphic.study.sweeps import RANKING_PASS, Advice

from .remarks import scale_list
from .study_text import MOST, error_text, percent

# Errors within this factor of each other count as alike.
_ALIKE = 1.5


def verdict(study: Study, say: Words) -> list[str]:
    """Whether drawing works, how well, and what it is worth beside calculating."""
    standings = [
        say(
            "The result given for pass {number} errs by {error}; {share} of the draughtsmen do better.",
            number=number,
            error=error_text(own.error, say),
            share=percent(own.better_share, say),
        )
        for number, own in enumerate(study.standings, 1)
    ]
    lines = [_whether_it_works(study, say), _accuracy(study, say), _beside_calculating(study, say), *standings]
    return [line for line in lines if line]


def _whether_it_works(study: Study, say: Words) -> str:
    share = study.crowd.converged_share
    if share < MOST:
        answer = say("Drawing fails on this problem.")
    elif share < NEARLY_ALL:
        answer = say("Drawing is not dependable on this problem.")
    elif study.plain_crowd:
        answer = say("Drawing solves this problem after a change of unknowns, which is our addition to the method.")
    else:
        answer = say("Drawing solves this problem.")
    converging = say(
        "{share} of the simulated draughtsmen converge: each pass, or round of drawing, takes them closer to the"
        " exact answer.",
        share=percent(share, say),
    )
    if not study.plain_crowd:
        return f"{answer} {converging}"
    plain = say("With the unknowns unchanged, {share} do.", share=percent(study.plain_crowd.converged_share, say))
    return f"{answer} {converging} {plain}"


def _accuracy(study: Study, say: Words) -> str:
    first, *later = study.crowd.medians
    if math.isinf(first):
        return say("The typical draughtsman gets no result at all.")
    sentence = say(
        "After one pass the typical draughtsman is off by {error}, where the largest unknown is {largest}.",
        error=say.number(first, 2),
        largest=say.number(study.master.subject.largest, 3),
    )
    if needed := study.passes_needed:
        digits = study.master.settings.digits
        sentence += " " + say("After pass {number} he has {digits} correct digits.", digits=digits, number=needed)
    elif later and math.isfinite(later[-1]):
        error = say.number(later[-1], 2)
        sentence += " " + say("After pass {number} he is off by {error}.", number=len(later) + 1, error=error)
    return sentence


def _beside_calculating(study: Study, say: Words) -> str:
    drawn, calculated, sentences = study.crowd.medians[0], study.rivals["slide_rule"][0], []
    # Changed unknowns would give the drawing a start that the slide rule does not get.
    if not study.master.changes and all(0 < error < math.inf for error in (drawn, calculated)):
        ratio = max(drawn / calculated, calculated / drawn)
        if ratio < _ALIKE:
            sentences.append(say("A slide rule's first pass is about as accurate."))
        elif calculated < drawn:
            sentences.append(say("A slide rule's first pass is {ratio} times as accurate.", ratio=say.number(ratio, 2)))
        else:
            sentences.append(say("A slide rule's first pass errs {ratio} times as much.", ratio=say.number(ratio, 2)))
    if needed := study.passes_needed:
        effort = study.work.total(needed)
        sentences.append(
            say(
                "Drawing takes {operations} movements of the hand and {drawn} multiplications in all; calculating"
                " takes {calculated} multiplications.",
                operations=effort.drawing_operations,
                drawn=effort.multiplications,
                calculated=effort.gauss_multiplications,
            )
        )
    return " ".join(sentences)


def advice(study: Study, say: Words) -> list[str]:
    """The advice itself comes first, and then how to follow it."""
    if study.sweeps is None:
        return []
    paper, advised = study.master.paper.name, study.sweeps.advice
    if advised is None:
        return [
            say(
                "No advice: on {paper}, no scales that were tried let nearly all converge and stay on the paper.",
                paper=paper,
            )
        ]
    if not advised.is_better:
        return [say("Advice: keep these scales. Tried afresh, the best of the sweeps do not do clearly better.")]
    omega = None if "omega" in advised.scales or study.master.changes else study.sweeps.best.get("omega")
    second = [say("For the second pass, ω = {scale} suits nearly all.", scale=say.number(omega))] if omega else []
    options = [f"--scale {name}={Words(plain=True).number(scale)}" for name, scale in advised.scales.items()]
    take = say("Advice: take the scales {scales}.", scales=scale_list(dict(advised.scales), say))
    return [f"{take} {_benefit(advised, say)}", " ".join([f"--paper {paper}", *options]), *second]


def _benefit(advised: Advice, say: Words) -> str:
    """What is gained comes first. A larger error is named as the price of it."""
    before, after = (crowd.medians[RANKING_PASS - 1] for crowd in (advised.present, advised.crowd))
    errors = {"before": error_text(before, say), "after": error_text(after, say), "number": RANKING_PASS}
    if advised.is_finer and math.isfinite(before):
        return say("The typical error after pass {number} then falls from {before} to {after}.", **errors)
    benefit = say("Then nearly all converge and stay on the paper.")
    if after <= before or errors["before"] == errors["after"]:
        return benefit
    price = say("The price is that the typical error after pass {number} rises from {before} to {after}.", **errors)
    return f"{benefit} {price}"
