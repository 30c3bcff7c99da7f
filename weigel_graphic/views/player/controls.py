"""The words on and about the controls of the player and the live view."""

from weigel_graphic.base import words
from weigel_graphic.base.words import Words
from weigel_graphic.views.pages.signs_and_scales import sign_rule


def control_labels(say: Words) -> dict[str, str]:
    return {
        "first": say("First step"),
        "back": say("One step back"),
        "play": say("Play"),
        "pause": say("Pause"),
        "position": say("Step {step} of {count}", step="{step}", count="{count}"),
        "next": say("Next step"),
        "last": say("Last step"),
        "step": say("Step"),
        "speed": say("Speed"),
        "chapter": say("Pass or chapter"),
        "sheets": say("Sheets of this chapter"),
        "zoom_in": say("Zoom in"),
        "zoom_out": say("Zoom out"),
        "fit": say("Show the whole sheet"),
        "full_screen": say("Full screen"),
        "help": say("Keys"),
        "close": say("Close"),
        "controls": say("Controls"),
        "steps": say("List of steps"),
        "skip": say("Skip the lesson (S)"),
        "try": say("Try it yourself in the live view"),
        "whole": say("The whole sheet"),
        "computed_here": say("Computed"),
        "columns_hidden": say("Columns that are far from this step are hidden."),
        "source": say("In the dividers"),
        "pointing": say("Point at a mark for its value and length. Drag to pan; scroll or pinch to zoom."),
        "signs": sign_rule(say),
        "no_script": say("The player needs JavaScript. The same sheets can be written as a PDF."),
        **{f"speed {factor}": say.number(factor) + "×" for factor in (0.5, 1, 2, 4)},
    }


def key_help(say: Words) -> list[tuple[str, str]]:
    return [
        ("←  →", say("One step back or on")),
        (say("Page Up, Page Down"), say("The same, for a presenter's remote")),
        ("↑  ↓", say("Previous or next sheet")),
        (",  .", say("Previous or next pass or chapter")),
        (say("Home, End"), say("First or last step")),
        ("S", say("Skip the lesson")),
        ("L", say("List of steps")),
        ("E", say("Live view")),
        (say("Space"), say("Play or pause")),
        ("+  −  0", say("Zoom in, zoom out, or show the whole sheet")),
        (say("Shift and an arrow"), say("Pan")),
        ("M", say("Point at the next mark")),
        ("F", say("Full screen")),
    ]


def live_words(language: str) -> dict[str, str]:
    """For the page and its script, which fills in the braces."""

    def say(sentence: str) -> str:
        return words.catalogue(language).get(sentence, sentence)

    return {
        "title": say("Least squares with ruler and dividers"),
        # Controls.
        "live": say("Live view"),
        "leave": say("Back to the steps"),
        "otherData": say("These steps show the original numbers, not those that you changed in the live view."),
        "noLiveView": say(
            "There is no live view, because these equations have {count} unknowns. Each needs a sheet, and more"
            " than {most} sheets on one screen are too small to drag on."
        ),
        "undo": say("Undo"),
        "redo": say("Redo"),
        "reset": say("Reset"),
        "refit": say("Fit the sheets"),
        "print": say("Print"),
        "asText": say("As text"),
        "copyText": say("Copy"),
        "howToSolve": say("Save this as a file, and give it to weigel solve."),
        "stepThrough": say("Step by step"),
        "allLines": say("Show all lines"),
        "enlarge": say("Enlarge {sheet}"),
        "startFrom": say("Start from…"),
        "noPoints": say("An empty plot"),
        "openFile": say("Open a file…"),
        "table": say("Paste or type your data"),
        "model": say("Model"),
        "line": say("Straight line"),
        "origin": say("Line through the origin"),
        "parabola": say("Parabola"),
        "cubic": say("Cubic"),
        "columns": say("One column from all others"),
        "equations": say("Typed equations"),
        "across": say("Column for x"),
        "upwards": say("Column for y"),
        # The plot.
        "points": say("The points"),
        "point": say("Point {number}"),
        "number": say("point"),
        "addPoint": say("Add a point"),
        "deletePoint": say("Delete the point"),
        "best": say("Best fit"),
        "mine": say("My line"),
        "residuals": say("Residuals"),
        "squares": say("Squares"),
        "leastSum": say("least sum of squares: {sum}"),
        "mySum": say("my sum of squares: {sum}"),
        "detached": say("The equations no longer come from the points. Move a point to return to them."),
        "dragPoints": say("Click to add a point, drag one, or paste your own table. The sheets draw the answer."),
        "dragMarks": say("Drag a mark under a base line, or type a number. Everything else follows."),
        # The numbers.
        "theEquations": say("The equations"),
        "normalEquations": say("The normal equations"),
        "reduced": say("After elimination, from the sheets"),
        "drawn": say("drawn"),
        "computed": say("computed"),
        "absolute": say("absolute term"),
        "equation": say("equation"),
        "standsFor": say("{unknown} stands for {name}"),
        "valueAt": say("{name} at {place}"),
        "slopeAt": say("slope at {place}"),
        "factorOf": say("factor of {term}"),
        "less": say("{name}, less {value}"),
        "brackets": say(
            "Each point gives the numbers {letters}. [ab] is the sum of all a·b, [al] of all a·l, and so on."
        ),
        "rowBrackets": say(
            "[ab] is the sum of first times second coefficient over all equations; l is the absolute term."
        ),
        "weighted": say("Each product is multiplied by the weight of its point."),
        "exchanged": say("Rows were exchanged: the sheets take the equations in the order {list}."),
        "firstPass": say("This is the first pass, on true lines and with readings that are not rounded."),
        "oneSheetEach": say("Each equation gets a sheet, and each of its numbers becomes a length."),
        "allRead": say("Every unknown has now been read from its sheet."),
        "value": say("value"),
        "length": say("length"),
        "oneUnit": say("1 unit is"),
        "actualSize": say("Print at actual size: this bar is 100 mm long."),
        # Troubles on a sheet.
        "short": say("{pivot} is only {length} mm"),
        "shortWhy": say(
            "The pivot {pivot} is so short that a slip of 0.1 mm changes it by {share}%, and {unknown} with it."
            " Small slips make large errors: such equations are called ill-conditioned."
        ),
        "vanished": say("{pivot} is zero"),
        "vanishedWhy": say("The pivot {pivot} is zero and cannot divide. These numbers do not determine {unknown}."),
        "turned": say("{pivot} has passed through zero"),
        "turnedWhy": say(
            "The pivot {pivot} has changed sides. The equations can still be solved, but their answer is no longer a"
            " least sum of squares."
        ),
        "outside": say("A line leaves the sheet"),
        "outsideWhy": say("{sheet}: a line runs off the edge. Let go, and the sheets begin again at a smaller scale."),
        "notANumber": say("That is not a number, so the sheets keep the last one."),
        # How the text was read.
        "readPoints": say("Points: {count}. Fitted: {response} against {predictors}."),
        "unused": say("Not used: {titles}."),
        "rowNumbers": say("The first column is taken to number the rows."),
        "noTitles": say("No line is taken for titles."),
        "notData": say("Lines that are no points: {lines}."),
        "incomplete": say("Lines left out for a missing value: {lines}."),
        "column": say("column {number}"),
        "takenAs": say("{cell} is taken as a decimal fraction."),
        "takenAsWhole": say("{cell} is taken as the whole number {whole}."),
        "otherReading": say("Read it the other way"),
        "readEquations": say("Equations: {count}. Unknowns: {names}."),
        "readObservations": say("There are more equations than unknowns, so they are solved by least squares."),
        "showFault": say("Show me"),
        "turn": say("Turn rows into columns"),
        "badCell": say("Line {line}: “{cell}” is not a number."),
        "badWidth": say(
            "Line {line} has more or fewer cells than the other lines. Is a separator missing or too many?"
        ),
        "badPoint": say("Line {line}: the model has no value for this point, or its weight is not positive."),
        "oneColumn": say("A table needs two columns of numbers, parted by tabs, semicolons, commas or spaces."),
        "inRows": say("The points seem to run along the rows. Each point needs a line of its own."),
        "tooMany": say("These are {count} lines, and the workbench takes at most {most}. weigel fit takes more."),
        "tooFew": say("This model needs at least {count} points. Click in the plot to add one."),
        "tooWide": say("These are {count} unknowns, and the workbench takes at most {most}. weigel solve takes more."),
        "largeFile": say("This file is too large: the workbench takes at most {most} points. weigel fit takes more."),
        "notText": say("This file is no table in plain text. Save it as CSV, or copy the cells and paste them."),
        "badEquation": say("Line {line}: “{cell}” is not understood. Write equations such as 2x + 3y = 7."),
        "noEquals": say("Line {line} needs one equals sign. For a table of points, choose another model."),
        "fewEquations": say("There must be an equation for each unknown. Equations: {count}. Unknowns: {names}."),
    }
