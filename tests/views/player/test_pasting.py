"""Tables as people paste them into the workbench."""

import pytest
from views.player.browsers import UP

POINTS = [[1.5, 2], [2, 4.25], [4, 7]]
# text: what the note on its reading says
SAME_POINTS = {
    "t\ts\n1.5\t2\n2\t4.25\n4\t7\n": "s against t",
    "t;s\r\n1,5;2\r\n2;4,25\r\n4;7": "s against t",
    "1.5, 2\n2, 4.25\n4, 7": "No line is taken for titles",
    "  t   s\n 1,5   2\n 2     4,25\n 4     7\n": "s against t",
    '"time, s","say ""m"""\n"1,5","2"\n"2","4,25"\n"4","7"': 'say "m" against time, s',
    '"","t","s"\n"1",1.5,2\n"5",2,4.25\n"6",4,7': "s against t",
    '"t" "s"\n"1" 1.5 2\n"2" 2 4.25\n"3" 4 7': "s against t",
    ",0,1\n0,1.5,2\n1,2,4.25\n2,4,7": "Points: 3",
    "Trial,t,s\n1,1.5,2\n2,2,4.25\n3,4,7": "taken to number the rows",
    "place,t,s\nNew York,1.5,2\nRome,2,4.25\nQuito,4,7\nTotal,7.5,13.25": "no points: 5",
    "t,s,error,remark\n1.5,2,0.1\n2,4.25,0.1,windy\n4,7,0.2": "Not used: error, remark",
    "t\ts\n1.5\t2\n\t9\n2\t4.25\n3\tNA\n\n4\t7": "missing value: 3, 5",
    "Spring, second run\n\nt\ts\n(s)\t(m)\n1.5\t2\n2\t4.25\n4\t7\nSource: ours": "no points: 1, 4, 8",
    "# by 2 of us, 3 times\nt s\n15e-1 +2\n2. 4.25\n4 7": "s against t",
    "| t | s |\n|---|---|\n| 1.5 | 2 |\n| 2 | 4.25 |\n| 4 | 7 |": "s against t",
    "t;s;;\n1,5;2;;\n2;4,25;;\n4;7;;\n;;;": "s against t",
}
# text: the message, and what is pointed at
FAULTS = {
    "t,s\n1,2\n2,4.2.5\n4,7": ("Line 3", "4.2.5"),
    "1,2x\n2,4\n4,7": ("Line 1", "2x"),
    "t,s\n1,2\n2,4,25\n4,7": ("Line 3", "2,4,25"),
    "t,s\n1,2,5\n2,4,25\n3,7,5": ("Line 2", "1,2,5"),
    "t u s\n1 2 3\n2 4\n4 7 9": ("Line 3", "2 4"),
    "t,s\n1,2\n2,3\nt,s\n4,7": ("Line 4", "t"),
    "t,s\n1,2\n2,3\n\nSecond run,\n4,7": ("Line 5", "Second run"),
    "t,s\n1,2\n#DIV/0!,3\n4,7": ("Line 3", "#DIV/0!"),
    "day\ts\n2024-01-05\t2\n2024-01-06\t3": ("Line 2", "2024-01-05"),
    "t,s\n1,2\n2,1e999\n3,4": ("Line 3", "1e999"),
    "1\n2\n3": ("two columns", None),
    "".join(f"{at},{at % 7}\n" for at in range(501)): ("at most 500", None),
}


def points(bench):
    return bench.run("return workbench.fault?.message ?? workbench.points.places")


def test_each_form_gives_the_same_points_and_can_be_edited(bench):
    for text, note in SAME_POINTS.items():
        bench.paste(text)
        assert points(bench) == POINTS and note in bench.find("#how-read").text, text
        bench.run("byId('add-point').click(); workbench.points.handles[0].focus()")
        bench.press(UP)
        moved, *others, _ = points(bench)
        assert others == POINTS[1:] and moved[0] == 1.5 and 2 < moved[1] < 2.2, text


def test_a_bad_cell_is_pointed_at_and_no_answer_is_shown(bench):
    for text, (message, cell) in FAULTS.items():
        bench.paste(text)
        assert message in bench.find("#verdict").text and bench.visible("[data-unknown]") == ["–", "–"], text
        assert bench.visible("#table-marks mark") == [cell] * bool(cell)
    bench.paste("t,s\n1,2\n2,x\n4,7")
    bench.click("#remedy")
    bench.press("3")
    assert points(bench) == [[1, 2], [2, 3], [4, 7]]


def test_a_number_with_two_readings_is_named_and_can_be_read_the_other_way(bench):
    bench.paste("t\ts\n1\t1,250\n2\t2,500\n3\t900")
    assert "1,250 is taken as a decimal fraction" in bench.find("#how-read").text and points(bench)[0] == [1, 1.25]
    bench.click("#remedy")
    assert "whole number 1250" in bench.find("#how-read").text and points(bench)[0] == [1, 1250]
    bench.paste("t;s\n0,5;1.250\n2;2.500,5\n3;1 900")
    assert points(bench) == [[0.5, 1250], [2, 2500.5], [3, 1900]]


def test_a_table_that_runs_along_its_rows_can_be_turned(bench):
    bench.paste("t 1 2 4 5\ns 2 4 7 9")
    bench.click("#remedy")
    assert points(bench) == [[1, 2], [2, 4], [4, 7], [5, 9]]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_opened_in_its_encoding(bench, tmp_path, encoding):
    (tmp_path / "data.csv").write_text("Länge;°C\n1,5;2\n2;4,25\n4;7\n", encoding, newline="\r\n")
    bench.find("#file").send_keys(str(tmp_path / "data.csv"))
    bench.wait_for("workbench.problem.points.length == 3")
    assert points(bench) == POINTS and "°C against Länge" in bench.find("#how-read").text
