import pytest

from tests.support.projects import faults, formula, project_data, valid


def zoned(*rows, measure="intensity", **more):
    cells = [{"return_period": years, measure: value} for years, value in rows]
    item = formula("1", "a", {"a": {"site": "acceleration"}})
    return project_data(item, site={"tables": {f"zoning_{measure}": cells}, **more})


@pytest.mark.parametrize(
    ("measure", "rows", "expected"),
    [
        ("intensity", [(500, 7)], {500: 0.1, 5000: 0.2}),  # one point more in 5000 years is the assumption
        ("intensity", [(500, 7), (5000, 9)], {500: 0.1, 5000: 0.4}),
        ("intensity", [(5000, 8), (1000, 7)], {5000: 0.2, 1000: 0.1}),
        ("acceleration", [(475, 0.15), (2475, 0.26)], {475: 0.15, 2475: 0.26}),
    ],
)
def test_the_law_passes_through_the_map_and_the_first_row_is_the_design_value(measure, rows, expected):
    site = valid(zoned(*rows, measure=measure)).site
    law = site.variables["acceleration"].law
    assert {years: law.exceeded(1 / years) for years in expected} == pytest.approx(expected)
    assert site.variables["design_acceleration"].value == pytest.approx(expected[rows[0][0]])
    assert (law.basis, law.design_value) == ("annual_max", 0)


def test_what_was_assumed_on_the_way_is_among_the_formulas():
    def unconfirmed(data):
        return [each.id for each in valid(data).ready[0].formulas if each.standing == "unconfirmed"]

    assert unconfirmed(zoned((500, 7))) == ["site_acceleration", "zoning_growth"]
    assert unconfirmed(zoned((500, 0.1), (5000, 0.2), measure="acceleration")) == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zoned((500, 7), (500, 8)), "periods must differ"),
        (zoned((500, 7), (5000, 7)), "must be the stronger"),
        (zoned((500, 8), (5000, 7)), "must be the stronger"),
        (zoned((500, 7), (1000, 8)), "grows too fast"),
        (zoned((500, 7), inputs={"design_acceleration": 0.2}), "leave out “design_acceleration”"),
        (zoned((500, 7), inputs={"acceleration": 0.2}), "leave out “acceleration”"),
    ],
)
def test_a_map_that_gives_no_law_is_refused(data, cause):
    assert cause in faults(data)
