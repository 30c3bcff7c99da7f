"""The animation: the most telling beats of the storyboard, one frame each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import IO

import numpy as np
from PIL import Image, ImageColor
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from weigel_graphic.base import progress
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import Task
from weigel_graphic.story.moves import Action

from . import frames, tools
from .storyboard import Beat, Storyboard

MOST_FRAMES = 44
# Shares of the time it takes to read a sentence: one like it has been read before, or it is the first of its kind.
_KNOWN, _NEW = 0.36, 0.7
_LAST_SECONDS = 7.0
_SHADES = 4
_SHORTEST_RUN = 41
# The place in the palette that is transparent.
_UNCHANGED = 255


def write_gif(board: Storyboard, stream: IO[bytes]) -> None:
    camera, chosen, palette = frames.Camera(board), chosen_beats(board.beats), _palette()
    pictures = []
    for done, number in enumerate(chosen):
        progress.report("drawing the animation", done / len(chosen))
        remark = ""
        if number in (chosen[0], chosen[-1]) and len(chosen) < len(board.beats):
            remark = board.say(
                "This animation leaves out {count} of the {total} steps. The player (--out x.html) has them all.",
                count=len(board.beats) - len(chosen),
                total=len(board.beats),
            )
        pictures.append(camera.frame(number, remark).quantize(palette=palette, dither=Image.Dither.NONE))
        pictures[-1].putpalette([*(palette.getpalette() or ()), *[0] * 768][:768])
    durations = [round(seconds * 10) * 100 for seconds in _seconds([board.beats[number] for number in chosen])]
    changes = [_changes(before, after) for before, after in pairwise(pictures)]
    timing = {"duration": durations, "loop": 0, "disposal": 1}
    pictures[0].save(
        stream, "GIF", save_all=True, append_images=changes, transparency=_UNCHANGED, optimize=False, **timing
    )


def _changes(before: Image.Image, after: Image.Image) -> Image.Image:
    """Long unchanged runs become transparent. Short ones stay, as breaking up a run costs more than it saves."""
    changed = (np.asarray(before) != np.asarray(after)).astype(np.uint8)
    kept = minimum_filter1d(maximum_filter1d(changed, _SHORTEST_RUN), _SHORTEST_RUN)
    frame = after.copy()
    frame.paste(_UNCHANGED, mask=Image.fromarray(kept == 0))
    return frame


def chosen_beats(beats: Sequence[Beat]) -> list[int]:
    """Rank by rank while there is room. Of the rank that does not fit, an even sample."""
    ranks: dict[int, list[int]] = {}
    for number, rank in enumerate(_ranks(beats)):
        ranks.setdefault(rank, []).append(number)
    chosen: list[int] = []
    for _, numbers in sorted(ranks.items()):
        count = min(len(numbers), MOST_FRAMES - len(chosen))
        chosen += [numbers[(2 * place + 1) * len(numbers) // (2 * count)] for place in range(count)]
    return sorted(chosen)


def _ranks(beats: Sequence[Beat]) -> Iterator[int]:
    """0 for what must be there. Then each kind of move once, the readings, and the rest of the first pass."""
    seen: set[object] = set()
    for number, beat in enumerate(beats):
        if beat.gesture is None:
            yield 0 if number in (0, len(beats) - 1) else 2
            continue
        gesture, scene = beat.gesture, beat.gesture.scene
        is_pass, action = scene.stage.task is Task.PASS, gesture.action
        first_pass = is_pass and scene.stage.number == 1
        novelty = action, scene if first_pass else beat.chapter
        if first_pass and action not in seen:
            yield 1
        elif readings := gesture.doing(Action.READ, Action.TOTAL):
            square = scene.stage.task is Task.WEIGHTS and readings[0].result.side == scene.sheet
            yield 3 if is_pass or square else 6
        elif first_pass:
            yield 5 if novelty in seen else 4
        else:
            yield 4 if novelty not in seen and is_pass and action is Action.LAY_OFF else 7
        seen |= {novelty, action} if first_pass else {novelty}


def _seconds(beats: Sequence[Beat]) -> Iterator[float]:
    seen = set()
    for beat in beats[:-1]:
        kind = beat.gesture and (beat.gesture.action, bool(beat.gesture.doing(Action.READ, Action.TOTAL)))
        yield beat.seconds * (_KNOWN if kind and kind in seen else _NEW)
        seen.add(kind)
    yield _LAST_SECONDS


def _palette() -> Image.Image:
    """The same for all frames, so that what has not changed takes no bytes: each ink in a few shades on each ground."""
    inks = (style.INK, style.BLUE, style.RED, style.GREEN)
    films = (tools.GLOW, tools.LARGE_TRIANGLE, tools.SMALL_TRIANGLE, tools.WOOD, tools.CELLULOID)

    def over(ground: Sequence[int], colour: str, share: float = 1.0) -> tuple[int, ...]:
        *parts, alpha = bytes.fromhex(colour[1:].ljust(8, "f"))
        return tuple(round(old + (new - old) * share * alpha / 255) for old, new in zip(ground, parts, strict=True))

    white, tint = ImageColor.getrgb(style.WHITE), ImageColor.getrgb(style.TINT)
    grounds = [white, tint, *(over(white, film) for film in films)]
    grounds.append(over(over(white, tools.LARGE_TRIANGLE), tools.SMALL_TRIANGLE))
    solids = (frames.EDGE, frames.GRID, frames.LIT, tools.BRASS, tools.WOOD_EDGE, tools.CELLULOID_EDGE, style.VIOLET)
    colours = [
        *grounds,
        over(white, style.SOFT),
        *(over(white, solid, share) for solid in solids for share in (0.5, 1)),
    ]
    colours += [over(white, ink, (shade + 1) / _SHADES) for ink in inks for shade in range(_SHADES)]
    colours += [over(ground, ink, share) for ground in grounds[2:] for ink in inks for share in (0.25, 0.6)]
    colours += [over(white, style.INK, share) for share in (0.38, 0.62)]
    image = Image.new("P", (1, 1))
    image.putpalette([part for colour in dict.fromkeys(colours) for part in colour])
    return image
