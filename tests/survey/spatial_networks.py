"""gama-local files made from known true points in space, by formulas that the package has no part in."""

import math
import random

from survey.made_networks import adjusted, in_axes

from weigel_graphic.readers.networks.gkf import read_gkf

# North, east and height, in metres.
SPOTS = {
    "A": (0, 0, 100),
    "B": (4, 90, 112),
    "C": (82, 101, 95),
    "D": (95, 6, 131),
    "P": (33, 31, 140),
    "Q": (42, 69, 88),
    "R": (69, 45, 118),
}
_WORDS = {"polar": ("direction", "s-distance", "z-angle"), "rays": ("direction", "z-angle")}


def spatial_text(plan, points, spots=SPOTS, axes="ne", seed=0, raised=True, noise=0.0, off=0.0, turn_directions=False):
    """`plan` is as in "polar A B P; s-distance P A B; vec A P; dh A P", and `points` as in "A fix=xyz; P adj=xyz z".

    A point has the coordinates that are fixed, in capitals or named last; other points are new and have none.
    Zenith angles are in either face. The given coordinates of new points err by up to `off`.
    """
    chance = random.Random(seed)
    groups = [group.split() for group in plan.split(";")]
    declared = {name: rest for name, *rest in map(str.split, points.split(";"))}
    lines = [
        f'<gama-local><network axes-xy="{axes}"><parameters sigma-apr="1" sigma-act="apriori"/>',
        '<points-observations distance-stdev="2" direction-stdev="10" zenith-angle-stdev="10">',
    ]
    for name in dict.fromkeys([*declared, *(name for group in groups for name in group[1:])]):
        lines.append(_point(name, declared.get(name, ["adj=xyz"]), spots[name], axes, chance, off))
    for word, station, *targets in groups:
        instrument, zero = raised * chance.uniform(1.2, 1.8), chance.uniform(0, 400)
        lines.append("" if word in ("vec", "dh") else f'<obs from="{station}" from_dh="{instrument}">')
        for target in targets:
            north, east, up = (end - start for start, end in zip(spots[station], spots[target], strict=True))
            if word in ("vec", "dh"):
                parts = [each + noise * chance.gauss(0, 0.002) for each in (*in_axes((north, east), axes), up)]
                lines.append(_linear(word, f'from="{station}" to="{target}"', *parts))
                continue
            pole, second = raised * chance.uniform(0, 3), chance.random() < 0.5
            across, rise = math.hypot(north, east), up + pole - instrument
            zenith = math.atan2(across, rise) * 200 / math.pi
            values = {
                "direction": (math.atan2(east, north) * 200 / math.pi - zero + 200 * second * turn_directions) % 400,
                "distance": across,
                "s-distance": math.hypot(across, rise),
                "z-angle": 400 - zenith if second else zenith,
            }
            for tag in _WORDS.get(word) or word.split("+"):
                value = values[tag] + noise * chance.gauss(0, 0.002 if "distance" in tag else 0.001)
                lines.append(f'<{tag} to="{target}" val="{value:.10f}" to_dh="{pole}"/>')
        lines.append("" if word in ("vec", "dh") else "</obs>")
    return "\n".join([*lines, "</points-observations></network></gama-local>"])


def _point(name, words, spot, axes, chance, off):
    statuses = dict(word.split("=") for word in words if "=" in word)
    exact = statuses.get("fix", "") + "".join(letter.lower() for letter in statuses.get("adj", "") if letter.isupper())
    rough = "".join(word for word in words if "=" not in word)
    coordinates = {
        axis: value + (axis not in exact) * chance.uniform(-off, off)
        for axis, value in zip("xyz", (*in_axes(spot[:2], axes), spot[2]), strict=True)
        if axis in exact + rough
    }
    return f'<point id="{name}" ' + " ".join(f'{key}="{each}"' for key, each in (coordinates | statuses).items()) + "/>"


def _linear(word, ends, dx, dy, dz):
    if word == "dh":
        return f'<height-differences><dh {ends} val="{dz}" stdev="2"/></height-differences>'
    matrix = '<cov-mat dim="3" band="2">4 1 -2 4 1.5 9</cov-mat>'
    return f'<vectors><vec {ends} dx="{dx}" dy="{dy}" dz="{dz}"/>{matrix}</vectors>'


def read(text):
    return read_gkf(text.encode(), "net.gkf")


def in_space(*parts, **named):
    return adjusted(read(spatial_text(*parts, **named)))


def worst_miss(result, spots=SPOTS):
    """Every point of the result must have all three coordinates."""
    return max(math.dist((p.place.north, p.place.east, p.z), spots[name]) for name, p in result.points.items())
