"""The whole plan. Where growing from the known points stalls, a piece is drawn on its own and fitted in."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from weigel_graphic.survey.graph import reachable

from .fixes import clearly_better
from .links import NORTH, Links
from .loci import centroid, stretch, unit
from .sketch import Patience, Sketch

# The first side of a network that has no length at all.
ASSUMED_SIDE = 1000.0


@dataclass(frozen=True)
class Placement:
    places: dict[str, complex]
    # Points that may lie at either of two places.
    doubts: dict[str, tuple[complex, complex]]
    # Points that nothing ties to the file's coordinates, so that their frame was assumed.
    assumed: list[str]


def draw_plan(
    links: Links, wanted: Collection[str], known: Mapping[str, complex], hints: Mapping[str, complex]
) -> Placement:
    """Place the wanted points. Hints are rough places, used only where the observations leave a choice."""
    sketch = Sketch(links, wanted, Patience(), hints=hints)
    sketch.orientations[NORTH] = 1
    sketch.put(known)
    assumed: list[str] = []
    while True:
        sketch.grow()
        missing = [name for name in wanted if name not in sketch.places]
        piece, is_assumed = _next_piece(sketch, missing)
        piece = piece or {name: hints[name] for name in missing if name in hints}
        if not piece:
            return Placement(sketch.places, {name: (fix.place, twin) for name, fix, twin in sketch.doubts()}, assumed)
        if is_assumed:
            assumed += piece
        sketch.put(piece)


def _next_piece(sketch: Sketch, missing: list[str]) -> tuple[dict[str, complex], bool]:
    for variants in _pieces(sketch, missing):
        if piece := _best_fitted(variants, sketch):
            return piece, False
        if _is_loose(variants[0], sketch):
            return _fitted(variants[0], sketch)[1], True
    return {}, False


def _pieces(sketch: Sketch, missing: list[str]) -> Iterator[list[Sketch]]:
    """Each is grown from one side in a frame of its own. Distances alone give two, mirror images of each other."""
    links = sketch.links
    region = {*missing, *(other for name in missing for other in links.neighbours[name])}
    for to_scale in (True, False):
        covered: list[Collection[str]] = []
        for name in missing:
            for other in links.lengths[name] if to_scale else links.neighbours[name]:
                if any(name in piece and other in piece for piece in covered):
                    continue
                piece = Sketch(
                    links, region, sketch.patience, to_scale=to_scale, rigid=sketch.places if to_scale else None
                )
                piece.put({name: 0j, other: complex(links.lengths[name][other] if to_scale else ASSUMED_SIDE)})
                piece.grow()
                doubt = next(piece.doubts(), None) if len(piece.places) == 2 else None
                variants = [piece]
                if doubt:
                    doubtful, fix, twin = doubt
                    variants = [piece.branch(doubtful, place) for place in (fix.place, twin)]
                    for variant in variants:
                        variant.grow()
                if len(variants[0].places) > 2:
                    covered.append(variants[0].places)
                    yield variants


def _anchors(piece: Sketch, sketch: Sketch) -> tuple[list[str], list[str]]:
    """The points of a piece that are already in the plan, and those that have a hint."""
    placed = [name for name in piece.places if name in sketch.places]
    return placed, [name for name in piece.places if name in sketch.hints and name not in sketch.places]


def _is_loose(piece: Sketch, sketch: Sketch) -> bool:
    """Whether the piece belongs to a part of the network that is free to turn."""
    connected = reachable(sketch.links.neighbours, piece.places)
    return sum(name in sketch.places or name in sketch.hints for name in connected) < 2


def _best_fitted(variants: list[Sketch], sketch: Sketch) -> dict[str, complex]:
    for variant in variants:
        anchors = sum(map(len, _anchors(variant, sketch)))
        if anchors < (1 if variant.to_scale and NORTH in variant.orientations else 2):
            return {}
    fits = sorted((_fitted(variant, sketch) for variant in variants), key=lambda fit: fit[0])
    if len(fits) == 1 or clearly_better(fits[0][0], fits[1][0]) or (sketch.hints and fits[1][0] > 1.2 * fits[0][0]):
        return fits[0][1]
    return {}


def _fitted(piece: Sketch, sketch: Sketch) -> tuple[float, dict[str, complex]]:
    """How badly the piece fits, and its new points in the frame of the plan."""
    placed, hinted = _anchors(piece, sketch)
    targets = {name: sketch.hints[name] for name in hinted} | {name: sketch.places[name] for name in placed}
    # The datum points of a free network say where it lies; other hints only help to tell mirror images apart.
    datum = [name for name in hinted if name in sketch.links.datum_points]
    guides = placed if len(placed) > 1 else placed + (datum if len(placed + datum) > 1 else hinted)
    pivots = placed or guides
    old = centroid([piece.places[name] for name in pivots]) if pivots else 0j
    new = centroid([targets[name] for name in pivots]) if pivots else 0j
    arms = {name: (piece.places[name] - old, target - new) for name, target in targets.items()}
    factor = stretch([arms[name] for name in guides]) or 1
    if len(placed) < 2 and NORTH in piece.orientations:
        factor = abs(factor) / piece.orientations[NORTH]
    if piece.to_scale:
        factor = unit(factor)
    size = max(abs(place - old) for place in piece.places.values()) * abs(factor)
    misfit = piece.misfit + sum(abs(arm * factor - target) for arm, target in arms.values()) / size
    fresh = {name: new + (place - old) * factor for name, place in piece.places.items() if name not in sketch.places}
    return misfit, fresh
