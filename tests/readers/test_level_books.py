"""Level books as textbooks and surveyors lay them out. The heights are reduced by hand."""

import json

import pytest
from readers.surveying import heights, read, suggested

FLOORS = """\
BS,IS,FS,RL,Remarks
1.500,,,10.000,BM
,1.600,,,Floor
,1.602,,,Floor
1.400,,1.700,,CP
,1.310,,,Floor
,,1.204,,BM
"""
BOOKED = "Station,BS,FS,RL\nBM1,1.5,,50.000\nTP1,1.0,2.5,49.000\nTP2,1.2,2.0,48.000\nBM2,,2.2,{}\n"


def test_a_description_that_returns_names_several_points():
    assert heights(FLOORS) == {"BM": 10, "Floor (3)": 9.9, "Floor (4)": 9.898, "(5)": 9.802, "Floor (6)": 9.892}
    assert "'Floor' is taken as a point of its own" in str(read(FLOORS).warnings)


@pytest.mark.parametrize("title", ["Point", "Remarks"])
def test_a_point_that_is_read_from_two_set_ups_is_one_and_that_is_said(title):
    text = f"{title},BS,IS,FS\nBM,1.5,,\nSill,,1.0,\nCP,2.0,,0.5\nSill,,2.497,\nBM,,,3.0"
    assert set(heights(text, fix=["BM=10"])) == {"BM", "Sill", "(4)"}
    assert "'Sill' is taken as the same point" in str(read(text, fix=["BM=10"]).warnings)


def test_two_bench_marks_of_one_name_are_doubted():
    text = "BS,FS,RL,Remarks\n1.5,,10,BM\n1.0,2.5,,CP\n,2.0,,BM"
    assert "'BM' is taken as the same point" in str(read(text).warnings)


def test_a_single_set_up_may_close_on_its_bench_mark():
    text = "Point,BS,IS,FS,RL\nBM,1.5,,,10\nA,,1.2,,\nBM,,,1.502,"
    assert heights(text) == {"BM": 10, "A": 10.3}
    assert "2 mm from its backsight" in str(read(text).warnings)


def test_a_booked_level_that_the_readings_do_not_give_is_named_with_the_options_that_hold_it(weigel, tmp_path):
    assert "booked" not in str(read(BOOKED.format("47.000")).warnings)
    (tmp_path / "book.csv").write_text(BOOKED.format("47.012"))
    message = weigel("solve", "book.csv").err
    assert "line 5: the booked level of BM2 is 12 mm" in message
    held = weigel("solve", "book.csv", "--json", *(word for each in suggested(message, "--fix") for word in each))
    assert json.loads(held.out)["points"]["TP2"]["z"] == pytest.approx(48.008)
    assert "booked" not in held.err


def test_one_slip_in_the_levels_is_named_once():
    warnings = str(read(BOOKED.format("47.000").replace("49.000", "49.100")).warnings)
    assert "TP1 is 100 mm" in warnings
    assert "TP2" not in warnings


def test_levels_that_were_worked_out_for_the_change_points_alone_are_not_held():
    sides = "".join(f"{name},,1.0,,\n" for name in "PQRS")
    text = f"Point,BS,IS,FS,RL\nBM,1.5,,,50\n{sides}TP1,1.0,,2.5,49\nTP2,2.5,,2.0,48\nBM,,,0.506,49.994"
    assert heights(text)["TP2"] == 48.004


@pytest.mark.parametrize(
    "text",
    [
        "Sta,BS (+),HI,FS (-),Elev\nA,1.5,,,10\n,,11.5,,\nB,2.0,,0.5,\n,,13.0,,\nA,,,3.004,",
        "Sta,BS,FS,Elev\nA,+1.5,,10\nB,+2.0,-0.5,\nA,,-3.004,",
        "Point,BS,FS,RL,Remarks\nA,1.5,,10,\nB,,0.5,,\nB,2.0,,,\nA,,3.004,,check\nΣ,3.5,3.504,,",
    ],
)
def test_layouts(text):
    assert heights(text) == {"A": 10, "B": 11.002}


def test_an_inverted_staff_and_a_book_without_names():
    assert heights("BS,IS,FS,RL\n1.5,,,10\n,-2.0,,\n,,-1.0,") == {"(2)": 10, "(3)": 13.5, "(4)": 12.5}


def test_the_length_of_a_set_up_is_its_backsight_and_its_foresight():
    text = "Point,BS,BS dist,FS,FS dist\nA,1.5,10,,\nB,2.0,70,0.5,30\nA,,,3.012,10"
    assert [each.km for each in read(text, fix=["A=10"]).observations] == pytest.approx([0.04, 0.08])
    assert heights(text, fix=["A=10"])["B"] == 11.004
