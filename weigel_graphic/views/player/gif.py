"""The animation: a loop of half a minute, in which each kind of move in the first pass is drawn once."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import IO

from PIL import Image

from weigel_graphic.base import progress
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.moves import Action

from .frames import SIZE, Camera
from .storyboard import Storyboard

# In milliseconds: the whole loop, and a frame in which something moves.
LOOP, _BRIEF = 30_000, 80
_MOVING_FRAMES, _COLOURS = 180, 255
# A chosen slide is led up to by so many before it.
_LEADING = 2
# Such a slide has one share of the moving frames. A chosen one has two, or more if the dividers go from sheet to sheet.
_CHOSEN_SHARES, _CARRYING_SHARES = 2, 4
# A card is held so many times as long as a finished drawing, whose sentence could be read while it moved.
_CARD_HOLDS = 2


def write_gif(board: Storyboard, stream: IO[bytes]) -> None:
    camera, chosen = Camera(board), chosen_slides(board)
    counts, palette = _frame_counts(board, list(chosen)), _palette([camera.frame(*each) for each in chosen.items()])
    frames, holds = [], {}
    for done, (number, sentence) in enumerate(chosen.items()):
        progress.report("drawing the animation", done / len(chosen))
        pictures = camera.motion(counts[number], sentence) if number in counts else [camera.frame(number, sentence)]
        frames += [picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures]
        holds[len(frames) - 1] = 1 if number in counts else _CARD_HOLDS
    # A GIF counts in hundredths of a second.
    hold = (LOOP - _BRIEF * len(frames)) // sum(holds.values()) // 10 * 10
    durations = [_BRIEF + hold * holds.get(at, 0) for at in range(len(frames))]
    durations[-1] += LOOP - sum(durations)
    frames[0].save(stream, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)


def _frame_counts(board: Storyboard, chosen: Sequence[int]) -> dict[int, dict[int, int]]:
    """For each chosen slide on a sheet: the frames of those that lead up to it, and its own."""
    shares: dict[int, dict[int, int]] = {}
    for before, number in pairwise(chosen):
        slide = board.slides[number]
        if slide.group:
            between = [at for at in range(before + 1, number) if board.slides[at].group]
            leading = [at for at in between if board.slides[at].framing.screen is slide.framing.screen][-_LEADING:]
            shares[number] = dict.fromkeys(leading, 1) | {
                number: _CARRYING_SHARES if slide.transfer else _CHOSEN_SHARES
            }
    total = sum(sum(each.values()) for each in shares.values())
    return {
        number: {at: share * _MOVING_FRAMES // total for at, share in each.items()} for number, each in shares.items()
    }


def _palette(stills: Sequence[Image.Image]) -> Image.Image:
    """With one palette for all frames, the file holds only the pixels that change."""
    strip = Image.new("RGB", (SIZE[0], SIZE[1] * len(stills)))
    for at, still in enumerate(stills):
        strip.paste(still, (0, at * SIZE[1]))
    palette = strip.quantize(_COLOURS, Image.Quantize.MEDIANCUT)
    # Pillow finds colours only to within a few levels, and would give the paper a light grey.
    palette.putpalette([255 if level >= 250 else level for level in palette.getpalette() or ()])
    return palette


def chosen_slides(board: Storyboard) -> dict[int, str]:
    """The number of each slide that is shown, and its sentence there."""
    say, first_pass = board.say, Stage(SheetSet.MAIN, Task.PASS)
    chosen = {
        at: slide.card.poster.sentence for at, slide in enumerate(board.slides) if slide.card and slide.card.poster
    }
    groups = {at: slide.group for at, slide in enumerate(board.slides) if slide.group}
    groups = {at: group for at, group in groups.items() if group.scene.stage == first_pass}

    def slides_doing(action: Action) -> list[int]:
        return [at for at, group in groups.items() if group.doing(action)]

    sentences = {
        Action.LAY_OFF: say("Lay the numbers off as lengths."),
        Action.DIVIDE: say("Similar triangles divide …"),
        Action.MULTIPLY: say("… and multiply."),
        Action.REDUCE: say("The dividers subtract: one unknown is gone."),
    }
    for action, sentence in sentences.items():
        if slides := slides_doing(action):
            chosen[slides[0]] = sentence
    if readings := slides_doing(Action.READ):
        chosen[readings[-1]] = say("Work back to the first unknown.")
        chosen[readings[0]] = say("Divide, and read the last unknown.")
    return dict(sorted(chosen.items()))
