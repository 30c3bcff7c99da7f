"""The workbench in real Chromium, as a student uses it. Its answers are held against numpy."""

import io
import json
import os
from pathlib import Path
from urllib.parse import quote

import numpy as np
import pytest
from views.player.browsers import AXE, DELETE, PAGE_DOWN, PHONE, PROJECTOR, RIGHT, UP, missing

import weigel_graphic
from weigel_graphic.cli import main

YEARS = "year\tlevel\n1900\t580.2\n1910\t579.1\n1925\t579.4\n1940\t578.0\n1955\t578.3\n1970\t577.2\n"
HOSTILE = "<img src=x onerror=window.attacked=1> {0} $& </script>"
_FITTING = "return workbench.sheets.fits && workbench.rack.all.every((sheet) => sheet.isWhole)"


def columns(text, separator="\t"):
    return np.loadtxt(io.StringIO(text), delimiter=separator, skiprows=1).T


def polynomial(text, degree=1, separator="\t"):
    return pytest.approx(np.polynomial.Polynomial.fit(*columns(text, separator), degree).convert().coef, rel=1e-6)


def in_plot(bench, x, y):
    script = """byId("plot").scrollIntoView({block: "nearest"});
        const [box, [x, y]] = [byId("axes").getBoundingClientRect(), workbench.points.chart.toPixels([...arguments])];
        return {x: box.x + x, y: box.y + y}"""
    return bench.run(script, x, y)


def test_each_classic_line_gives_its_slope_on_sheets_that_fit(bench):
    if not (folder := os.environ.get("WEIGEL_REFERENCE_DATA")):
        pytest.skip("WEIGEL_REFERENCE_DATA is not set")
    texts = [path.read_text() for path in sorted(Path(folder, "fits/classic").glob("*.csv"))]
    lines = [text for text in texts if len(columns(text, ",")) == 2 and text.count("\n") <= 501]
    assert len(lines) >= 7
    for text in lines:
        bench.paste(text)
        assert bench.answer == polynomial(text, separator=",") and bench.run(_FITTING)
        assert abs(bench.run("return workbench.sheets.millimetres(workbench.sheets.protocol.sheets[1].reading)")) > 15


@pytest.mark.parametrize(("model", "degree"), [("line", 1), ("parabola", 2), ("cubic", 3)])
def test_numbers_of_any_size_fill_the_sheets(bench, model, degree):
    bench.choose("[data-model]", model)
    random = np.random.default_rng(degree)
    for centre, spread, level in ((1950, 30, 579), (0.04, 0.003, 0.04), (0, 1e6, 1e-7), (-3e-9, 1e-9, -4e12)):
        x = random.uniform(-1, 1, 12)
        y = level * (1 + 0.01 * (x + x**2 - x**3 + random.normal(0, 0.2, 12)))
        text = "x\ty\n" + "".join(
            f"{centre + spread * one:.9g}\t{other:.9g}\n" for one, other in zip(x, y, strict=True)
        )
        bench.paste(text)
        assert bench.answer == polynomial(text, degree) and bench.run(_FITTING)
        assert bench.run("return Math.max(...workbench.sheets.filling)") > 0.6
        # A cubic's last pivot is a small part of its mark, however it is reduced.
        assert bench.run("return workbench.sheets.shortestPivot") > (5 if degree == 3 else 10)


def test_the_other_models(bench):
    bench.paste("u\tw\ty\n1\t7\t3\n2\t5\t4.5\n4\t9\t8\n5\t4\t9.5\n7\t8\t15\n")
    u, w, y = columns(bench.table)
    bench.choose("#y-column", "y")
    bench.choose("[data-model]", "origin")
    assert bench.answer == pytest.approx([u @ y / (u @ u)])
    bench.choose("[data-model]", "columns")
    assert bench.answer == pytest.approx(np.linalg.lstsq(np.column_stack([u**0, u, w]), y)[0], rel=1e-6)


def test_all_is_in_the_users_own_terms(bench):
    bench.paste(YEARS)
    assert bench.each("[data-unknown]", "e.dataset.unknown") == ["b0", "b1"]
    assert bench.visible("#answer tbody th") == ["b₀", "b₁"] and bench.visible("[data-mark]")[0] == "6"
    name, value = bench.visible(".live-sheet .figure")[0].split(" = ")
    year = int(name.removeprefix("level at "))
    assert float(value) == pytest.approx(np.polyval(np.polyfit(*columns(YEARS), 1), year), abs=1e-3)
    assert bench.find("#way-back").text.startswith(f"b₀ = ({name}) − {year}·b₁ = ")
    assert all(570 < float(number) < 590 for number in bench.visible(".live-sheet:first-child .graduation text"))
    assert not set("*°") & set(bench.find("#live").text)


def test_typed_equations(bench):
    table = bench.table
    bench.choose("[data-model]", "equations")
    bench.paste("y + 2z = 1  # no x\nx/2 + z = 2 − y\n2x + 1,5*y = 3e-1z + 3.3")
    assert bench.each("[data-unknown]", "e.dataset.unknown") == ["y", "z", "x"]
    assert bench.answer == pytest.approx(np.linalg.solve([[1, 2, 0], [1, 1, 0.5], [1.5, -0.3, 2]], [1, 2, 3.3]))
    bench.paste("a = 1\nb = 2\na + b = 3.3")
    assert bench.answer == pytest.approx([1.1, 2.1]) and "least squares" in bench.find("#how-read").text
    bench.paste("0.00004p + 0.002q = 7e5\n0.002p + 900q = -3")
    assert bench.answer == pytest.approx(np.linalg.solve([[4e-5, 2e-3], [2e-3, 900]], [7e5, -3])) and bench.run(
        _FITTING
    )
    bench.paste("0p - 1000q - 0.001r = 1\n-1000p + 0.1q + 4e-7r = 2\n-0.001p + 4e-7q = 3")
    assert bench.answer == pytest.approx(np.linalg.solve(bench.equations[:, :3], [1, 2, 3]), rel=1e-5)
    faults = {"x + y = 1": "for each unknown", "x*y = 1\nx = 2": "“*y”", "a=1\nb=1\nc=1\nd=1\ne=1": "at most 4"}
    for text, words in (faults | {"2 3x = 1": "“3x”", "x + = 1": "“+”", "1,2\n3,4": "equals sign"}).items():
        bench.paste(text)
        assert words in bench.find("#verdict").text and np.isnan(bench.answer).all()
    bench.paste("x = 1")
    bench.choose("[data-model]", "line")
    assert bench.table == table


def test_the_historical_sets_give_the_engines_answers(bench):
    for number, name in enumerate(bench.run("return story.live.starts.map((start) => start.key)")[1:], 1):
        bench.choose("#starts", number)
        answer = dict(zip(bench.each("[data-unknown]", "e.dataset.unknown"), bench.answer, strict=True))
        assert answer == pytest.approx(weigel_graphic.solve(name).unknowns, rel=1e-6) and bench.run(_FITTING)


def test_the_mouse_adds_drags_and_deletes_and_all_can_be_undone(bench):
    tables = [bench.table]
    bench.drag(in_plot(bench, 2.5, 2), 0)
    assert columns(bench.table)[:, -1] == pytest.approx([2.5, 2], abs=0.02)
    tables.append(bench.table)
    bench.drag(bench.middle("[data-drag='Point 6']"), 500)
    x, y = columns(bench.table)[:, -1]
    assert bench.find("#coordinates").text == f"({x:g}; {y:g})" and bench.answer == polynomial(bench.table)
    assert x > 3.3 and bench.run("return workbench.points.chart.ranges[2]") > x + 0.3
    tables.append(bench.table)
    bench.click("#delete-point")
    assert bench.table == tables[0]
    for table in reversed(tables):
        bench.click("#undo")
        assert bench.table == table and bench.answer == polynomial(table)
    bench.click("#redo")
    assert bench.table == tables[1]


def test_a_finger_does_the_same_from_an_empty_plot(opened, workbench_in):
    bench = opened(workbench_in("en"), PHONE)
    bench.choose("#starts", "none")
    assert "at least 2 points" in bench.find("#verdict").text
    for count, place in enumerate([(2, 2), (5, 7), (8, 6)], 1):
        bench.tap(in_plot(bench, *place))
        bench.wait_for(f"workbench.problem.points.length == {count}")
    start = in_plot(bench, 5, 7)
    bench.touch("touchStart", start)
    bench.touch("touchMove", in_plot(bench, 5, 3))
    bench.touch("touchEnd")
    bench.wait_for("workbench.points.places[1][1] < 4")
    assert pytest.approx(np.array([[2, 2], [5, 3], [8, 6]]), abs=0.1) == columns(bench.table).T
    assert bench.answer == polynomial(bench.table)
    assert bench.run("return byId('live').scrollWidth <= byId('live').clientWidth")


def test_so_does_the_keyboard(bench):
    bench.find("[data-table]").send_keys("4 , 6")
    bench.press("\ue009z")
    first = bench.table
    assert first.endswith("3\t5\n")
    bench.find("#add-point").send_keys(" ")
    added = columns(bench.table)[:, -1]
    bench.press(UP + RIGHT)
    assert np.all(columns(bench.table)[:, -1] > added) and bench.answer == polynomial(bench.table)
    bench.press(PAGE_DOWN)
    bench.press(DELETE)
    assert columns(bench.table)[0].tolist()[:4] == [1, 1, 2, 3]


def test_my_line_has_its_squares_beside_the_least(bench):
    bench.click("#show-mine")
    bench.drag(bench.middle("[data-drag='My line 2']"), 0, -90)
    x0, y0, x1, y1 = bench.run("return workbench.state.myLine")
    x, y = columns(bench.table)
    mine, least = (float(bench.find(each).text.split()[-1]) for each in ("#my-squares", "#squares"))
    assert y1 > y0 and mine == pytest.approx(np.sum((y0 + (y1 - y0) * (x - x0) / (x1 - x0) - y) ** 2), rel=1e-3)
    assert least == pytest.approx(22 / 13, rel=1e-3)
    for switch, shapes in (("#show-squares", ".square"), ("#show-residuals", ".miss")):
        assert all(bench.each(shapes, "e.getAttribute('d')"))
        bench.click(switch)
        assert not any(bench.each(shapes, "e.getAttribute('d')"))


def test_the_moves_draw_line_after_line_with_the_present_numbers(bench):
    bench.paste(YEARS)
    whole = len(bench.visible(".live-sheet .dots circle"))
    bench.click("#step-through")
    assert "b = year − 19" in bench.find("#verdict").text and not bench.visible(".live-sheet .dots circle")
    bench.press(RIGHT * 2)
    assert "[aa] = 6 (" in bench.find(".found").text
    bench.press(RIGHT * 30)
    assert "b₀ = (level at" in bench.find("#verdict").text and len(bench.visible(".live-sheet .dots circle")) == whole


@pytest.mark.parametrize(
    "text", ["4x + y - z = 1\nx + 300y + 20z = 7\n-x + 20y + 50z = 4", "y + 20z = 1\nx + z = 2\n2x + 70y = 3"]
)
def test_every_length_has_the_value_that_elimination_gives(bench, text):
    bench.paste(text)
    script = """const { sheets } = workbench; return [sheets.setting.order.map((row) => sheets.equations[row]),
        sheets.protocol.lengths.map((length) => [...length.slice(1, 5), sheets.value(length[0])]),
        sheets.protocol.sheets.map((sheet) => sheet.reduced.map(sheets.value))]"""
    rows, lengths, reduced = bench.run(script)
    table = np.array(rows, dtype=float)
    unknowns, ratios = np.linalg.solve(table[:, :3], -table[:, 3]), {}
    for sheet in range(3):
        assert reduced[sheet] == pytest.approx(table[sheet, sheet:])
        for row in range(sheet + 1, 3):
            ratios[sheet, row] = table[row, sheet] / table[sheet, sheet]
            table[row] -= ratios[sheet, row] * table[sheet]
    for name, row, column, pivot, value in lengths:
        if pivot is not None and column == 3:
            assert value == pytest.approx(-unknowns[row] if name.startswith("−") else unknowns[row])
        elif pivot is not None:
            assert value == pytest.approx(ratios[pivot, max(row, column)])


def test_the_recorded_sentences_hold_no_numbers_of_their_own(bench):
    sentences = bench.run("return story.live.protocols.flatMap((each) => each.moves.map((move) => move[1]))")
    words = {run for sentence in sentences for run in sentence.split("|") if not run.startswith("#")}
    assert not [run for run in words if set(run) & set("23456789") or " mm" in run or " cm" in run]


def test_the_address_holds_the_whole_state(bench):
    bench.paste(YEARS)
    bench.choose("[data-model]", "parabola")
    for switch in ("#show-mine", "#show-squares"):
        bench.click(switch)
    for name in ("My line 1", "Point 3", "[ab]"):
        bench.drag(bench.middle(f"[data-drag='{name}']"), 12, 20)
    bench.click("#step-through")
    bench.press(RIGHT * 5)
    seen = "return [workbench.state, byId('verdict').innerText, byId('sheets').innerText, byId('axes').innerHTML]"
    before = bench.run(seen)
    bench.driver.refresh()
    assert bench.run(seen) == before
    link = bench.driver.current_url
    bench.click("#reset")
    assert bench.answer == pytest.approx([15 / 13, 19 / 13])
    bench.driver.get(link)
    bench.wait_for("workbench.state.model == 'parabola'")
    assert bench.run(seen)[0] == before[0]


def test_a_damaged_or_hostile_address_stays_text(opened, workbench_in):
    setting = {"centres": [7, 1], "rows": [0], "columns": [], "order": [9], "height": -1, "symmetric": True}
    parts = {"text": YEARS.replace("level", HOSTILE), "setting": json.dumps(setting), "model": "__proto__"}
    parts |= {"changes": "[[1]]", "myLine": "{", "move": "1e3", "enlarged": "77", "shown": "null", "start": HOSTILE}
    bench = opened(workbench_in("en"), fragment="#" + "&".join(f"{name}={quote(text)}" for name, text in parts.items()))
    bench.run("preparePrint(workbench)")
    assert bench.answer == polynomial(YEARS) and HOSTILE in bench.find("#how-read").text
    assert bench.run("return [window.attacked, document.scripts.length, document.images.length]") == [None, 2, 0]


@pytest.mark.parametrize(("language", "size"), [("en", PROJECTOR), ("de", PHONE)])
def test_axe_finds_nothing_serious(opened, workbench_in, language, size):
    if not AXE.exists():
        missing("axe-core, which .ci/check-player installs")
    bench = opened(workbench_in(language), size)
    bench.run(AXE.read_text("utf-8"))
    bench.run("workbench.look({ shown: SWITCHES, move: 5 })")
    for text in (YEARS, YEARS + "1980\tabc"):
        bench.paste(text)
        assert bench.serious_faults() == []


def test_in_german(opened, workbench_in):
    bench = opened(workbench_in("de"))
    bench.paste("Zeit;Weg\n1;2,5\n2;4,25\n3;7\n")
    assert bench.visible("[data-unknown]")[1] == "2,25" and "Weg über Zeit" in bench.find("#how-read").text


def test_the_command_opens_on_a_file_or_says_why_not(opened, tmp_path, capsys):
    page, table = tmp_path / "bench.html", tmp_path / "years.tsv"
    table.write_text(YEARS)
    assert main(["workbench", str(table), "--out", str(page)]) == 0
    bench = opened(page)
    assert bench.answer == polynomial(YEARS) and bench.find("[data-model]").get_property("value") == "line"
    assert bench.run("return performance.getEntriesByType('resource').length") == 0
    table.write_text("x,y\n" + "".join(f"{at},{at % 7}\n" for at in range(501)))
    for words, message in (
        ([str(table), "--out", str(page)], "at most 500"),
        ([], "--out"),
        (["--out", "x.pdf"], ".html"),
    ):
        assert main(["workbench", *words]) == 2 and message in capsys.readouterr().err
