"""How to draw: instrument, tools, scales, paper, and when to stop."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Number, rational
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import PAPERS, Paper, paper_named

INSTRUMENTS = ("ruler", "exact", "pencil")
TOOLS = ("drafting", "euclid")
SCALES = ("k", "o", "l", "omega", "kappa", "omega2", "f")
_SCALE_SYMBOLS = {"ω": "omega", "κ": "kappa", "ϰ": "kappa", "ω′": "omega2", "ω'": "omega2", "ω2": "omega2"}
MOST_DIGITS = 30
MOST_PASSES = 100


@dataclass(frozen=True, kw_only=True)
class Settings:
    instrument: str = "ruler"
    tools: str = "drafting"
    reading: Number = 0.1
    error: Number = 0.1
    seed: int = 0
    scales: Mapping[str, Number] = field(default_factory=dict)
    # The order of the sheets and the factors of their unknowns, as in `pinned_arrangement`. Otherwise they are chosen.
    arrange: str | None = None
    # Without a paper, it is A4 unless given scales need more.
    paper: str | None = None
    digits: int = 10
    passes: int | None = None
    plain: bool = False
    form_sums: bool = False
    approximate_values: bool = False

    def __post_init__(self) -> None:
        _one_of("instrument", self.instrument, INSTRUMENTS)
        _one_of("tools", self.tools, TOOLS)
        _within("the reading step in mm", self.reading, 0, 100)
        _within("the pencil's error in mm", self.error, 0, 100)
        if 0 < self.reading < 1e-9:
            raise InputError("the reading step must be 0 or at least 1e-9 mm")
        _within("the seed", self.seed, 0, 2**64, whole=True)
        _within("digits", self.digits, 1, MOST_DIGITS, whole=True)
        if self.passes is not None:
            _within("passes", self.passes, 1, MOST_PASSES, whole=True)
        if not isinstance(self.arrange, str | None):
            raise InputError("arrange must be text that lists the unknowns, such as 'y,x:10'")
        scales = {_SCALE_SYMBOLS.get(name, name): value for name, value in self.scales.items()}
        for name, value in scales.items():
            _one_of("a scale", name, SCALES)
            _within(f"the scale {name}", value, 1e-100, 1e100)
        object.__setattr__(self, "scales", scales)
        if self.paper is not None:
            object.__setattr__(self, "paper", paper_named(self.paper).name)

    @property
    def exact_scales(self) -> dict[str, Fraction]:
        return {name: rational(value) for name, value in self.scales.items()}

    @property
    def papers(self) -> tuple[Paper, ...]:
        """The papers that may be used, smallest first."""
        return (paper_named(self.paper),) if self.paper else tuple(p for p in PAPERS if p.name.startswith("A"))


def _one_of(what: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise InputError(f"{what} must be one of {', '.join(allowed)}, not {value!r}")


def _within(what: str, value: Number, lowest: float, highest: float, whole: bool = False) -> None:
    try:
        valid = (
            math.isfinite(value)
            and lowest <= float(value) <= highest
            and not (whole and not hasattr(value, "__index__"))
        )
    except (TypeError, OverflowError):
        valid = False
    if not valid:
        kind = "a whole number" if whole else "a number"
        given = Words(plain=True).number(value) if isinstance(value, Fraction) else value
        raise InputError(f"{what} must be {kind} from {lowest:g} to {highest:g}, not {given}")
