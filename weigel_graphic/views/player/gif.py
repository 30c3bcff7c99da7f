"""The animation: a loop of half a minute at most, with one frame for each kind of move in the first pass."""

from __future__ import annotations

from typing import IO

from PIL import Image

from weigel_graphic.base import progress
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.moves import Action

from .frames import Camera
from .storyboard import Storyboard

# In milliseconds: the whole loop, and the most that one frame stays.
LOOP, _LONGEST = 30_000, 4_000


def write_gif(board: Storyboard, stream: IO[bytes]) -> None:
    camera, chosen, pictures = Camera(board), chosen_slides(board), []
    for done, (number, sentence) in enumerate(chosen.items()):
        progress.report("drawing the animation", done / len(chosen))
        pictures.append(
            camera.frame(number, sentence).quantize(method=Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
        )
    duration = min(LOOP // len(pictures) // 100 * 100, _LONGEST)
    pictures[0].save(stream, "GIF", save_all=True, append_images=pictures[1:], duration=duration, loop=0)


def chosen_slides(board: Storyboard) -> dict[int, str]:
    """The number of each slide that gets a frame, and its sentence there."""
    say, first_pass = board.say, Stage(SheetSet.MAIN, Task.PASS)
    chosen = {
        at: slide.card.poster.sentence for at, slide in enumerate(board.slides) if slide.card and slide.card.poster
    }
    gestures = {at: slide.gesture for at, slide in enumerate(board.slides) if slide.gesture}
    gestures = {at: gesture for at, gesture in gestures.items() if gesture.scene.stage == first_pass}

    def slides_doing(action: Action) -> list[int]:
        return [at for at, gesture in gestures.items() if gesture.doing(action)]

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
