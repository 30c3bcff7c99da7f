"""The storyboard as the data that the player's script is handed. `.ci/player.d.ts` has their types."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from weigel_graphic.geometry.step import SheetSet, Task

from .framing import Framing
from .screen import Screen
from .side_tables import SideTable
from .slides import MOST_FIGURES, Found, Slide
from .storyboard import Storyboard


class StoryRecords:
    def __init__(self, board: Storyboard) -> None:
        self.board = board
        self.tables: list[SideTable] = list(dict.fromkeys(slide.table for slide in board.slides if slide.table))

    def story(self) -> dict[str, Any]:
        board = self.board
        return {
            "sheets": [self._sheet(screen) for screen in board.screens],
            "slides": [self._slide(slide) for slide in board.slides],
            "chapters": list(self._chapters()),
            "afterLesson": board.after_lesson,
        }

    def first_slides(self, table: SideTable) -> dict[str, int]:
        """For each cell that is found in its chapter, the slide before which it stays hidden."""
        made: dict[str, int] = {}
        used: dict[str, int] = {}
        for number, slide in reversed(list(enumerate(self.board.slides))):
            if slide.table is table and slide.group:
                made |= {table.cell_of(move, slide.group.scene): number for move in slide.group.moves}
                used |= dict.fromkeys(table.used_by(slide.group), number)
        # What is found on sheets that are not played appears when it is needed, or with the head of its row.
        for row in table.rows:
            keys = [cell.key for cell in row.cells if cell.key]
            if keys and (head := made.get(keys[0])):
                made |= {key: min(used.get(key, head), head) for key in keys if key not in made}
        return made

    def _sheet(self, screen: Screen) -> dict[str, Any]:
        def made(step: int | None) -> dict[str, Any]:
            return {"step": step, "slide": self.board.appearance(screen, step)}

        return {
            "title": screen.title,
            "subtitle": screen.subtitle,
            "notes": screen.notes,
            "box": _rounded(screen.scene.bounds),
            "strokes": [
                made(stroke.step) | {"path": [_rounded(point) for point in path], "pen": stroke.pen}
                for stroke in screen.strokes
                for path in stroke.paths
            ],
            "dots": [
                made(dot.step) | {"at": _rounded(dot[:2]), "radius": dot.radius, "colour": dot.colour}
                for dot in screen.dots
            ],
            "names": [
                made(label.step)
                | {"at": _rounded((label.x, label.y)), "text": label.names[0], "colour": label.colour}
                | {"rank": label.rank, "towards": label.towards, "isText": " " in label.names[0]}
                for label in screen.labels
            ],
            "marks": [
                made(step)
                | {"at": _rounded(move.result.point), "text": Found(screen.scene, move).spelled(self.board.say)}
                for step, move in screen.measured.items()
            ],
        }

    def _slide(self, slide: Slide) -> dict[str, Any]:
        if slide.group is None:
            return {"seconds": slide.seconds}
        say, transfer, tool = self.board.say, slide.transfer, slide.tool
        figures = [
            {"at": _rounded(found.place), "text": found.short(say)}
            | {"colour": found.colour, "step": found.renames, "isText": " " in found.symbol}
            for found in slide.found[:MOST_FIGURES]
        ]
        record = {
            "seconds": slide.seconds,
            "framing": self._framing(slide.framing, slide.uses) | {"figures": figures, "clear": tool and tool.numerals},
            "tool": tool and {"name": tool.name, "middle": _rounded(tool.middle)},
        }
        if slide.table:
            cells = {"lit": slide.lit_cells, "used": slide.table.used_by(slide.group)}
            record["table"] = {"number": self.tables.index(slide.table), **cells}
        if transfer:
            opened = {"caption": transfer.caption, "middle": _rounded(transfer.tool.middle), "figures": []}
            record["source"] = self._framing(transfer.framing, transfer.uses) | opened
        return record

    def _framing(self, framing: Framing, uses: set[int]) -> dict[str, Any]:
        sheet = self.board.screens.index(framing.screen)
        return {"sheet": sheet, "box": _rounded(framing.box), "focus": _rounded(framing.focus), "uses": sorted(uses)}

    def _chapters(self) -> Iterator[dict[str, Any]]:
        """With their visits: the stretches that are spent on one sheet."""
        for name, numbered in groupby(enumerate(self.board.slides), key=lambda pair: pair[1].chapter):
            stretches = groupby(numbered, key=lambda pair: pair[1].group.screen if pair[1].group else None)
            yield {"name": name, "visits": [self._visit(*next(stretch)) for _, stretch in stretches]}

    def _visit(self, first: int, slide: Slide) -> dict[str, Any]:
        say = self.board.say
        if slide.group is None:
            return {"first": first, "label": say("Overview"), "title": slide.card.title if slide.card else ""}
        screen = slide.group.screen
        scene = screen.scene
        is_elimination = scene.stage.figure in (SheetSet.MAIN, SheetSet.APPROXIMATE)
        label = scene.symbols.sheet(scene.sheet) if is_elimination else screen.title
        if slide.group.going_back and scene.stage.task is Task.PASS:
            label = say("back to {sheet}", sheet=label)
        return {"first": first, "label": label, "title": f"{screen.title}: {screen.subtitle}"}


def _rounded(lengths: Iterable[float]) -> list[float]:
    return [round(length, 3) for length in lengths]
