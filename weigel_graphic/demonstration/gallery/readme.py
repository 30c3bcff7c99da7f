"""The page that presents the gallery."""

from __future__ import annotations

from weigel_graphic.examples.notes import Example, all_examples

from .exhibits import LESSON, STILLS, picture_name

MARK = "<!-- Written by `weigel gallery`. Changes made here are lost when it is rebuilt. -->"
_OPENING = """\
# Gallery

Everything here is drawn by the command beside it. To rebuild it all, run `weigel gallery gallery`.
The PDF files are true to scale when printed at actual size.

## The workbench

Download [workbench.html](workbench.html) and open it in a browser, or put it on any web page. Paste a table into it,
and see the fit constructed. `weigel workbench --out workbench.html` writes it.

## A first lesson

![From five points to the line that fits them best]({lesson}.gif)

Download [{lesson}.html]({lesson}.html) and open it in a browser, to follow every step and to drag the points.
`weigel demo {lesson} --out {lesson}.gif --out {lesson}.html` writes both.

The tutorial in the manual explains the frames one by one: {stills}.

## Weigel's plate

![The whole adjustment on one plate]({name}-plate.png)

The three sheets with both passes, the weights, [pδδ] and the control. It is a reconstruction from Weigel's text, not a
facsimile.

    weigel demo {name} --plate

## Step by step

![The construction as it grows]({name}.gif)

| File | What it is | Command |
|---|---|---|
"""
_FORMS = (
    ("-plate.pdf", "The plate, for the wall", "demo {name} --plate"),
    (".pdf", "The audit, the plate, and every sheet with its instructions", "demo {name}"),
    (".html", "The player: download it and open it in a browser", "demo {name} --out {file}"),
    (".gif", "The animation above", "demo {name} --out {file}"),
    ("-worksheet.pdf", "Sheets to construct by hand", "worksheet {name} --out {file}"),
    ("-worksheet-solution.pdf", "Their solution", "worksheet {name} --out {name}-worksheet.pdf"),
    ("-study.pdf", "How accurate simulated draughtsmen are", "compare {name} --out {file}"),
)


def readme() -> str:
    examples = all_examples()
    name = next(example.name for example in examples if example.plate)
    stills = ", ".join(f"[{number}]({still})" for number, still in enumerate(STILLS, 1))
    text = f"{MARK}\n{_OPENING.format(name=name, lesson=LESSON, stills=stills)}"
    for ending, meaning, command in _FORMS:
        file = name + ending
        text += f"| [{file}]({file}) | {meaning} | `weigel {command.format(name=name, file=file)}` |\n"
    for heading, made_up in (("Historical examples", False), ("Made-up examples", True)):
        text += f"\n## {heading}\n" + "".join(_entry(each) for each in examples if each.made_up == made_up)
    return text


def _entry(example: Example) -> str:
    title = example.title["en"]
    return (
        f"\n### {title}\n\n![{title}]({picture_name(example)})\n\n"
        f"{example.summary['en']}\n\n    weigel demo {example.name}\n"
    )
