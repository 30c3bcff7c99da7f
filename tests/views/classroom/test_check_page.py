"""check.html in Chromium judges as `weigel check` does."""

import json

import numpy as np
import pytest
from views.classroom.simulated import drawn_lengths
from views.player.browsers import AXE, PHONE, Hand, start_chromium
from views.worksheet.hand_problems import PROBLEMS
from views.worksheet.student import number

import weigel_graphic
from weigel_graphic.base.words import Words
from weigel_graphic.story.moves import Action
from weigel_graphic.views.classroom.check_page import check_html
from weigel_graphic.views.classroom.class_file import ClassFile, class_json

# Far from zero, floating point would lose the misclosures.
CLOCK = {"t": [1700000000 + 60 * at for at in range(6)], "y": [20.1, 21.4, 23.3, 24.2, 26.1, 27.2]}
_FILL = """
const [variant, texts] = arguments, fields = document.querySelectorAll("[data-reading]");
document.getElementById("variant").value = variant;
texts.forEach((text, at) => { fields[at].value = text; });
fields[0].dispatchEvent(new Event("input", {bubbles: true}));
const cells = (id, at) => [...document.getElementById(id).rows].map((row) => row.cells[at].textContent);
return [document.getElementById("verdict").className, cells("misclosures", 1), cells("marks", 2)];
"""


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    with start_chromium(tmp_path_factory.mktemp("profile")) as session:
        yield session


def opened(chromium, folder, problem, title="A class"):
    variants = weigel_graphic.classroom(problem, 2)._variants
    (folder / "check.html").write_text(check_html(variants, title, Words()), "utf-8")
    (folder / "class.json").write_text(class_json(ClassFile(title, "en", 0, variants)))
    return Hand(chromium, folder / "check.html", PHONE), variants


@pytest.mark.parametrize("problem", [CLOCK, PROBLEMS["unsymmetric.txt"], PROBLEMS["stiffened.toml"]])
def test_verdicts_misclosures_and_next_pass_are_those_of_check(chromium, tmp_path, problem):
    hand, variants = opened(chromium, tmp_path, problem)
    sheet, names, verdicts = weigel_graphic.Worksheet(variants[1], "-", None, None, []), variants[1].system.names, set()
    for at, lengths in enumerate(drawn_lengths(variants, 0.3, 12, seed=2)[:, 1]):
        texts = [f"{mm} mm" for mm in lengths]
        if at % 2:
            values = sheet._review(dict(zip(names, texts, strict=True)), Words()).totals.floats()
            texts = [f"{value:.{3 + at}g}" for value in values]
        review = sheet._review(dict(zip(names, texts, strict=True)), Words())
        verdict, misclosures, marks = hand.run(_FILL, 2, texts)
        assert verdict == ("passed" if review.passed else "failed")
        assert [float(each.replace("−", "-")) for each in misclosures] == pytest.approx(review.misclosures, rel=1e-9)
        laid = [scene.measures(Action.LAY_OFF)[0].millimetres for scene in review.following.scenes]
        assert [number(each) for each in marks] == pytest.approx(laid, abs=0.051)
        verdicts.add(verdict)
    assert verdicts == {"passed", "failed"} and hand.errors() == []


def test_a_student_types_and_hands_in_the_line(chromium, tmp_path):
    hand, variants = opened(chromium, tmp_path, CLOCK, title="</script><b>bold</b>")
    hand.find("#name").send_keys('Lovelace, "Ada"')
    hand.find("#variant").send_keys("2")
    hand.click("#millimetres")
    lengths = variants[1].layout.readings[variants[1].sheets]
    for field, mm in zip(chromium.find_elements("css selector", "[data-reading]"), lengths, strict=True):
        field.send_keys(f"{mm:.1f}".replace(".", ","))
    assert hand.find("#verdict").text.startswith("Passed") and hand.find("header p").text == "</script><b>bold</b>"
    assert hand.run("return document.documentElement.scrollWidth") <= PHONE[0]
    (tmp_path / "answers.csv").write_text("name,variant,b0,b1\n" + hand.find("#line").get_property("value"))
    (student,) = weigel_graphic.mark(tmp_path).students
    assert (student["name"], student["variant"], student["passed"]) == ('Lovelace, "Ada"', 2, True)
    if AXE.exists():
        hand.run(AXE.read_text("utf-8"))
        assert chromium.execute_async_script("axe.run().then((found) => arguments[0](found.violations))") == []
    assert hand.errors() == []


def test_the_page_holds_no_answer():
    made = weigel_graphic.classroom("jordan", 3)
    page = check_html(made._variants, "", Words())
    data = page.split('id="data">')[1].split("</script>")[0]
    numbers = []
    json.loads(data, parse_float=lambda text: numbers.append(float(text)))
    for variant, answer in zip(made._variants, made.key.values(), strict=True):
        for secret in (*answer.values(), *variant.layout.readings):
            assert not np.isclose(np.abs(numbers), abs(secret), rtol=1e-5).any() and f"{secret:.4f}" not in page
    assert "http" not in page.replace("http-equiv", "")
