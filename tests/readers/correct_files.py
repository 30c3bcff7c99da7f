"""Seeded random files with nothing wrong in them. Run this file to count the false alarms on many."""

import random
import sys

from weigel_graphic.readers import read_text

NAMES = [
    list("xyzw"),
    list("abcde"),
    list("pqrs"),
    list("αβγδ"),
    list("ABCD"),
    ["x1", "x2", "x3", "x4", "x5"],
    ["I1", "I2", "I3"],
    ["dx", "dy", "dz"],
    ["hA", "hB", "hC", "hD"],
    ["slope", "offset", "drift"],
]


def _number(chance, style):
    if style == "signs":
        return chance.choice([-1, 0, 1, 1])
    if style == "whole":
        return chance.randint(-9, 9)
    return round(chance.uniform(0.5, 50) if style == "positive" else chance.gauss(0, 5), 2)


def _equations(chance, names, count):
    style = chance.choice(["signs", "whole", "decimal", "positive"])
    truth, rows = [chance.uniform(-20, 20) for _ in names], []
    while len(rows) < count:
        row = [_number(chance, style) for _ in names]
        if any(row):
            rows.append([*row, round(sum(map(lambda a, x: a * x, row, truth)) + chance.gauss(0, 0.1), 2)])
    return rows


def table(seed):
    chance = random.Random(seed)
    names = chance.choice(NAMES)[: chance.randint(1, 5)]
    rows = _equations(chance, names, len(names) + chance.choice([1, 2, 3, 5, 10, 30]))
    columns = dict(zip([*names, chance.choice(["observed", "absolute"])], zip(*rows, strict=True), strict=True))
    if chance.random() < 0.5:
        columns[chance.choice(["weight", "stdev"])] = [chance.choice([0.5, 1, 2, 3, 4]) for _ in rows]
    if chance.random() < 0.3:
        columns = {chance.choice(["name", "id", "no"]): range(1, len(rows) + 1), **columns}
    titles = chance.sample(list(columns), len(columns)) if chance.random() < 0.2 else list(columns)
    return "\n".join(",".join(map(str, row)) for row in [titles, *zip(*map(columns.get, titles), strict=True)])


def typed(seed):
    chance = random.Random(seed)
    names = chance.choice(NAMES)[: chance.randint(1, 5)]
    times, lines = chance.choice(["", " ", "*"]), []
    for *row, constant in _equations(chance, names, max(len(names) + chance.choice([-1, 0, 0, 1, 4]), 1)):
        terms = [f"{value}{times}{name}" for value, name in zip(row, names, strict=True) if value]
        lines.append(f"{' + '.join(terms).replace('+ -', '- ')} = {constant}")
    return "\n".join(lines)


def alarms(make, count):
    return {seed: warnings for seed in range(count) if (warnings := read_text(make(seed), "input").warnings)}


if __name__ == "__main__":
    for make in (table, typed):
        found = alarms(make, int(sys.argv[1]))
        print(f"{make.__name__}: {len(found)} of {sys.argv[1]}", *found.items(), sep="\n")
