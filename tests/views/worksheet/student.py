"""A student who knows nothing of the method, and does with ruler and dividers just what the printed words say."""

import math
import re
from fractions import Fraction

NAME = r"(\S+?)"
ARROW = rf"{NAME}→{NAME}"


def instructions(printed):
    """Each numbered step, with the sheet that its heading names. They are printed sheet by sheet, not in order."""
    steps, sheet, last = {}, None, None
    for line, is_heading in printed.lines:
        if is_heading:
            heading = re.fullmatch("(?:Sheet|Back on sheet) («.»)", line)
            sheet, last = heading[1] if heading else None, None
        elif sheet and (numbered := re.match(r"(\d+)\. (.+)", line)):
            last = steps[int(numbered[1])] = [sheet, numbered[2]]
        elif sheet:
            last[1] += " " + line
    return [steps[count] for count in range(1, len(steps) + 1)]


def number(text):
    mantissa, _, exponent = text.replace("−", "-").partition("·10")
    return Fraction(mantissa) * Fraction(10) ** int(
        exponent.translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")) or 0
    )


class Student:
    def __init__(self, printed, steps=None):
        self.printed = printed
        self.points = {sheet: dict(points) for sheet, points in printed.points.items()}
        self.readings = {}
        self.pivot_lines, self.rays, self.levels = {}, set(), set()
        if grey := re.search(r"the pivot lines run through (.+?)\. ", printed.text.replace("\n", " ")):
            self._see_grey_lines(grey[1].split(", "))
        for self.sheet, text in steps or instructions(printed):
            self.here = self.points[self.sheet]
            self._obey(text)

    def values(self):
        """The table of readings, filled in."""
        values = {}
        for name, factor, before in re.findall(r"^(.+?) «.» × (\S+) ?(\S*)$", self.printed.text, re.MULTILINE):
            values[name] = self.readings[name] * number(factor) + number(before or "0")
        return values

    def _see_grey_lines(self, pivots):
        self.pivot_lines = dict(zip(self.points, pivots, strict=True))
        self.levels = {(sheet, name) for sheet, points in self.points.items() for name in points}
        self.rays = {(sheet, name) for sheet, name in self.levels if "ω" not in name}

    def _obey(self, text):
        for pattern, action in {
            rf"Take {ARROW}(?: from («.»))?\. From {NAME} go the (same|opposite) way on {NAME}: mark {NAME}\.": (
                self._transfer
            ),
            rf"Rule the pivot line through {NAME} and {NAME}\.": self._rule_pivot_line,
            rf"From {NAME} go parallel to O\S+ as far as the pivot line, to \S+\."
            rf" There rule the parallel to A\S+: it cuts O\S+ in {NAME}\.": self._divide,
            r"Rule (?:the|a) ray through \S+ and (?:each of )?(.+)\.": self._rule_rays,
            rf"The parallel through {NAME} cuts (.+)\.": self._cross,
            rf"Rule the parallel to A\S+ through {NAME}\. It cuts (.+)\.": self._rule_and_cross,
            rf"Check with the dividers: {ARROW} is as long as {ARROW}\.": self._compare,
            rf"Measure {ARROW} in mm, \+ if it points up, − if down\. Enter it for (.+)\.": (self._read),
        }.items():
            if match := re.fullmatch(pattern, text):
                return action(*match.groups())
        raise AssertionError(f"I do not understand: {text}")

    def _frame_point(self, letter):
        (point,) = (point for name, point in self.here.items() if re.fullmatch(letter + "[₁-₉]?", name))
        return point

    def _mark(self, name, x, y):
        assert name not in self.here, f"there is a {name} on {self.sheet} already"
        assert 8 < x < self.printed.width - 8 and 8 < y < self.printed.height - 19, f"{name} is off the grid"
        self.here[name] = x, y

    def _transfer(self, first, second, source, start, way, line, end):
        there, axis = self.points[source or self.sheet], int(line.startswith("O"))
        length = (there[second][axis] - there[first][axis]) * (1 if way == "same" else -1)
        x, y = self.here[start]
        self._mark(end, x + length * (1 - axis), y + length * axis)

    def _rule_pivot_line(self, o, pivot):
        assert self.here[o] == self._frame_point("O")
        self.pivot_lines[self.sheet] = pivot

    def _divide(self, mark, foot):
        (ox, oy), (px, py) = self._frame_point("O"), self.here[self.pivot_lines[self.sheet]]
        self._mark(foot, ox, oy + (self.here[mark][0] - ox) * (py - oy) / (px - ox))
        self.levels.add((self.sheet, foot))

    def _rule_rays(self, marks):
        self.rays |= {(self.sheet, mark) for mark in marks.split(", ")}

    def _cross(self, foot, rays):
        (ox, oy), y = self._frame_point("O"), self.here[foot][1]
        for ray in rays.split(", "):
            mark, name = re.fullmatch(rf"the ray through {NAME} in {NAME}", ray).groups()
            assert (self.sheet, mark) in self.rays and (self.sheet, foot) in self.levels
            self._mark(name, ox + (y - oy) * (self.here[mark][0] - ox) / (self.here[mark][1] - oy), y)

    def _rule_and_cross(self, foot, rays):
        self.levels.add((self.sheet, foot))
        self._cross(foot, rays)

    def _compare(self, *names):
        points = [self.here[name] for name in names]
        assert abs(math.dist(*points[:2]) - math.dist(*points[2:])) < 0.5

    def _read(self, start, end, unknown):
        self.readings[unknown] = Fraction(round(2 * (self.here[end][1] - self.here[start][1])), 2)
