"""A long file that is over a limit is refused without its good lines being read."""

import pytest
from readers.reading import read, refusal

from weigel_graphic.readers.text import limits, numerals

GOOD = 60_000
TYPED, TABLE, LISTED = "2x + y = 1\n" * GOOD, "x,observed\n" + "2,1\n" * GOOD, '"2x + y = 1",\n' * GOOD
NAMES = [f"v{number}" for number in range(GOOD)]
CASES = {
    "exponent": (TYPED + "1e999x = 1\n" + TYPED, GOOD + 1),
    "digits": (TYPED + f"x = 0.{'1' * 300}\n" + TYPED, GOOD + 1),
    "name": (TYPED + f"{'x' * 101} = 1\n" + TYPED, GOOD + 1),
    "brackets": (TYPED + f"{'2(' * 60}x{')' * 60} = 1\n" + TYPED, GOOD + 1),
    "late names": (TYPED + "".join(f"{name} = 1\n" for name in NAMES), GOOD + limits.UNKNOWNS - 1),
    "cell": (TABLE + "1,1e-999\n" + "2,1\n" * GOOD, GOOD + 2),
    "listed exponent": (f'observations = [\n{LISTED}"x = 1e999",\n{LISTED}]', GOOD + 2),
    "exponent in one line": (f'title = "t"\nobservations = {["x = 1"] * GOOD + ["x = 1e999"] + ["x = 1"] * GOOD}', 2),
    "listed unknowns": (f'conditions = ["v1 + v2 = 1"]\nunknowns = {NAMES}', 2),
    "listed equations": (f"linear = {[f'{name} = 1' for name in NAMES]}", 1),
}


@pytest.mark.parametrize("case", CASES)
def test_the_good_lines_are_not_read(case, monkeypatch):
    calls, value = [], numerals.Notation.value
    monkeypatch.setattr(numerals.Notation, "value", lambda self, text: calls.append(text) or value(self, text))
    error = refusal(CASES[case][0])
    assert ("limit" in error.cause, error.line) == (True, CASES[case][1])
    assert len(calls) < GOOD


def test_what_only_looks_over_a_limit_is_read():
    remark = f"3e999 {'w' * 200} {'(' * 60}"
    assert len(read(f"x = 1 # {remark}\n" * 1000).absolute) == 1000
    assert len(read("x,observed,note\n" + f"1,1,{remark}\n" * 1000).absolute) == 1000
