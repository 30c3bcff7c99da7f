"""A student whose pencil errs, and who may misread one printed step."""

import random
import re
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from views.worksheet.hand_problems import dense
from views.worksheet.printed import read_pdf
from views.worksheet.student import Student, instructions

import weigel_graphic

SPAN = r"(?<=Take )(\S+)→(\S+?)(?= from|\. )"


class ShakyStudent(Student):
    """Every point that he marks, and every mark through which he rules a line, is a little off."""

    def __init__(self, printed, steps, chance, error=0.15):
        self.chance, self.error = chance, error
        super().__init__(printed, steps)

    def _slip(self):
        return self.chance.gauss(0, self.error)

    def _mark(self, name, x, y):
        on_oa, on_am = x == self._frame_point("O")[0], y == self._frame_point("A")[1]
        super()._mark(name, x + self._slip() * (on_am or not on_oa), y + self._slip() * (on_oa and not on_am))

    def _rule_pivot_line(self, o, pivot):
        super()._rule_pivot_line(o, self._beside(pivot))

    def _divide(self, mark, foot):
        super()._divide(self._beside(mark), foot)

    def _beside(self, mark):
        x, y = self.here[mark]
        self.here["near " + mark] = x + self._slip(), y
        return "near " + mark

    def _compare(self, *names):
        """He skips the checks."""


def misreadings(steps):
    """For each kind of mistake: the number of a step, and a wrong wording of it."""
    found = defaultdict(list)
    for number, (sheet, text) in enumerate(steps, 1):
        own = [other for place, other in steps[:number] if place == sheet]
        if taken := re.search(SPAN, text):
            found["wrong way"].append((number, text.replace(taken[0], f"{taken[2]}→{taken[1]}")))
            found["left out"].append((number, text.replace(taken[0], f"{taken[1]}→{taken[1]}")))
            spans = {span[0] for _, other in steps if (span := re.search(SPAN, other)) and span[1] == taken[1]}
            found["wrong span"] += [(number, text.replace(taken[0], span)) for span in sorted(spans - {taken[0]})]
        rays = {mark for other in own for mark in re.findall(r"the ray through (\S+) in", other)}
        for cut in re.finditer(r"(?<=the ray through )\S+(?= in)", text):
            wrong = sorted(rays - {cut[0]})
            found["wrong ray"] += [(number, text[: cut.start()] + mark + text[cut.end() :]) for mark in wrong]
        if (reduced := re.search(r"\[(\w\w)\.\d\]", text)) and text.startswith(("From", "Rule the pivot")):
            found["wrong mark"].append((number, text.replace(reduced[0], f"[{reduced[1]}]")))
        if text.startswith("Measure"):
            found["wrong sign"].append((number, re.sub(r"(\S+)→(\S+)", r"\2→\1", text)))
    return {kind: each for kind, each in found.items() if each}


def readings(printed, steps, chance, misreading=None, error=0.15):
    """As they are typed. None if he runs off the paper, and so sees his mistake."""
    if misreading:
        number, text = misreading
        steps = [*steps[: number - 1], (steps[number - 1][0], text), *steps[number:]]
    try:
        student = ShakyStudent(printed, steps, chance, error)
    except AssertionError as failure:
        if "off the grid" in str(failure):
            return None
        raise
    return ", ".join(f"{name}={float(length)}mm" for name, length in student.readings.items())


def survey(folder, size, seed, each_kind, careful):
    """How `check` judges students on one random problem."""
    sheet, chance, tally = weigel_graphic.worksheet(dense(size, seed)), random.Random(seed), Counter()
    printed = read_pdf(sheet.save(Path(folder) / "w.pdf")[0])
    steps = instructions(printed)
    for error, label in ((0.15, "careful"), (0.3, "rough")):
        for _ in range(careful):
            tally[label] += 1
            tally[label + " accused"] += bool(sheet.check(readings(printed, steps, chance, None, error))["mistakes"])
    for possible in misreadings(steps).values():
        for misreading in chance.choices(possible, k=each_kind):
            if (typed := readings(printed, steps, chance, misreading)) is None:
                continue
            record = sheet.check(typed)
            if record["passed"]:
                tally["harmless"] += 1
                continue
            named = list(dict.fromkeys(mistake["step"] for mistake in record["mistakes"][:8]))
            tally.update(mistaken=1, named=misreading[0] in named, first=named[:1] == [misreading[0]])
            tally.update(silent=not named, steps=len(named))
    return tally


if __name__ == "__main__":
    # The figures in docs/reference/worksheets.md.
    with tempfile.TemporaryDirectory() as scratch:
        for unknowns, problems in ((2, 5), (3, 5), (4, 3), (6, 2)):
            tallies = (survey(scratch, unknowns, seed, 8, 60) for seed in range(101, 101 + problems))
            print(unknowns, dict(sum(tallies, Counter())), flush=True)
