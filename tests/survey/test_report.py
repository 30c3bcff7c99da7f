"""What a surveyor is told: in the report by itself, in an error, and about arithmetic."""

from dataclasses import replace

import pdfplumber
import pytest
from survey.conditions_networks import example, star
from survey.made_networks import adjusted, made, typed

import weigel_graphic
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import SingularError
from weigel_graphic.base.words import Words
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.views.report.network_report import coordinates_table
from weigel_graphic.views.report.survey_tables import observation_tables


def test_the_report_alone_can_be_signed_and_has_no_sheets(tmp_path):
    weigel_graphic.solve("traverse").save(tmp_path / "report.pdf", report=True)
    with pdfplumber.open(tmp_path / "report.pdf") as pdf:
        pages = ["".join(page.extract_text().split()) for page in pdf.pages]
    assert all(page.startswith("Report") or "Plan" in page for page in pages)
    wanted = ("Job", "Observer", "Date", "Signature", weigel_graphic.__version__, "1:40,000", "Approximatevalues")
    assert [each for each in wanted if each not in "".join(pages)] == []


def test_the_approximate_values_and_their_corrections_give_the_points():
    result = adjusted(made("polar A B P; polar B A P", "A B", noise=1.0, axes="ws"))
    found = {each.unknown: each.value + each.correction * each.unit.size for each in result.approximations}
    assert list(found) == ["x_P", "y_P", "o_A", "o_B"]
    assert (found["x_P"], found["y_P"]) == pytest.approx((result.points["P"].x, result.points["P"].y), abs=1e-9, rel=0)


def test_the_inputs_own_titles_head_the_coordinates():
    result = adjusted(replace(example("traverse"), coordinate_titles={"x": "Northing", "y": "Easting"}))
    header = coordinates_table(result, result, Words(), 9).header
    assert header[1:5] == ["Northing (m)", "Easting (m)", "sN (mm)", "sE (mm)"]


def test_only_a_suspect_has_the_size_of_a_blunder():
    network = example("traverse")
    angles, *_ = observation_tables(adjusted(network), Words(), 99)
    assert angles.header[-1] == "detectable (″)"
    first, *others = network.observations
    network = replace(network, observations=(replace(first, value=first.value + 120 * first.unit.size), *others))
    angles, *_ = observation_tables(adjusted(network), Words(), 99)
    assert angles.header[-1] == "blunder (″)"
    assert [bool(row[-1]) for row in angles.rows] == [True, False, False, False, False]


def test_an_error_leads_with_its_cause_and_groups_the_rest():
    ring = [f"N{number}" for number in range(6)]
    text = "stdev.distance = 5\n[points]\nA = { x = 0, y = 0, fixed = true }\nB = { x = 900, y = 0, fixed = true }\n"
    text += "".join(f"{name} = {{}}\n" for name in (*ring, "idle"))
    lines = [
        *zip(ring, ring[1:] + ring[:1], strict=True),
        ("A", "N0"),
        ("B", "N3"),
        *(("A", f"X{n}") for n in range(70)),
    ]
    with pytest.raises(SingularError) as error:
        adjusted(typed(text + "".join(f'[[station]]\nat = "{a}"\ndistance.{b} = 200\n' for a, b in lines)))
    cause, _, names, idle = str(error.value).splitlines()
    assert "cannot be placed" in cause and "starting coordinates" in cause and all(name in cause for name in ring)
    assert "not among the points" in names and "69 more like it" in names
    assert "idle has no observations" in idle


@pytest.mark.parametrize(("is_inner", "count"), [(True, 1), (False, 0)])
def test_a_condition_found_by_elimination_is_named(is_inner, count):
    field, fixed = star(1, 4)
    if is_inner:
        field.directions("P", fixed)
    else:
        for name in fixed:
            field.azimuth(name, "P")
    remarks = adjust_network(field.network(fixed), solve_numerically, "conditions").remarks
    assert ["elimination in floating-point" in each and "W1" in each for each in remarks] == [True] * count
