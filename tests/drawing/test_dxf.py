"""A length in the DXF is the length in the protocol."""

import json
import math

import ezdxf
import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode
from problems import JORDAN, WEIGELS_SCALES

from weigel_graphic import InputError, solve
from weigel_graphic.api.output import write_pages
from weigel_graphic.base.files import Batch


def lengths_on(path, layer):
    lines = ezdxf.readfile(path).modelspace().query(f'LINE[layer=="{layer}"]')
    return [math.dist(line.dxf.start, line.dxf.end) for line in lines]


@pytest.fixture(scope="module")
def weigels():
    return solve(JORDAN, scales=WEIGELS_SCALES, reading=1, passes=2)


def test_every_product_and_reading_of_the_first_pass_has_its_length(weigels, tmp_path):
    assert weigels.save(tmp_path / "x.dxf") == [tmp_path / "x.dxf"]
    weigels.save_protocol(tmp_path / "x.json")
    steps = json.loads((tmp_path / "x.json").read_text())["steps"]
    first = [step for step in steps if step["task"] in ("coefficients", "pass") and step["number"] == 1]
    for role, layer in (("product span", "PRODUCT"), ("reading", "READING")):
        drawn, spans = lengths_on(tmp_path / "x.dxf", layer), [step for step in first if step["role"] == role]
        assert len(spans) >= 3
        for span in spans:
            length = math.dist(span["coordinates"][:2], span["coordinates"][2:])
            assert min(abs(each - length) for each in drawn) < 1e-4
    drawing = ezdxf.readfile(tmp_path / "x.dxf")
    assert drawing.units == ezdxf.units.MM and not drawing.audit().has_errors
    assert {"FRAME", "PIVOT_LINE", "RAY", "PARALLEL", "POINTS", "LABELS"} <= {each.dxf.name for each in drawing.layers}
    assert "[bb.1]" in {text.dxf.text for text in drawing.modelspace().query('TEXT[layer=="LABELS"]')}


def test_one_drawing_and_the_plate(weigels, tmp_path):
    weigels.save(tmp_path / "b.dxf", drawing="b")
    assert lengths_on(tmp_path / "b.dxf", "READING") == pytest.approx([116.770], abs=0.001)
    weigels.save(tmp_path / "plate.dxf", plate=True)
    readings = lengths_on(tmp_path / "plate.dxf", "READING")
    assert all(min(abs(each - length) for each in readings) < 0.001 for length in (67.520, 116.770, 32.092))


def test_a_title_holds_no_commands(tmp_path):
    solve([[2, 1], [1, 3]], observed=[1, 2], title=r"5%%d x^J \U+0041").save(tmp_path / "x.dxf")
    texts = [text.dxf.text for text in ezdxf.readfile(tmp_path / "x.dxf").modelspace().query("TEXT")]
    assert r"5%%%%%%d x^ J \U+0041" in map(decode_dxf_unicode, texts)


def test_a_suffix_without_a_writer_is_refused(tmp_path):
    with pytest.raises(InputError, match="pages are written as"), Batch() as batch:
        write_pages(batch, tmp_path / "x.jpg", [], "")
