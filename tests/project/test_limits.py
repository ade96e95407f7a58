import itertools

import numpy as np
import pytest

from core.errors import InputError
from core.probability.dependence import Mixing
from core.project import storage
from core.project.project import review
from tests.support.projects import faults, formula, normal, project_data


def test_structures_past_a_limit_of_the_project_are_refused_unread():
    long = formula("R", "F", {"R": normal(8, 1), "F": 5}, id="b", define={"x": "1" * 1_000_000})
    data = project_data(formula("R", "F", {"R": normal(8, 1), "F": 5}), long)
    assert "more characters of own formulas than the limit of 1\u00a0000\u00a0000" in faults(data)
    assert [each is not None for each in review(data).structures] == [True, False]


def test_a_file_of_empty_lists_is_refused_before_it_is_parsed():
    with pytest.raises(InputError, match="more lists and objects"):
        storage.parse(b'{"results": [' + b"[]," * 1_000_000 + b"[]]}")


def test_only_the_first_of_many_misspelt_names_get_a_suggestion():
    pairs = [[f"Rr{at}", "R", 0.1] for at in range(150)]
    text = faults(project_data(formula("R", "F", {"R": normal(8, 1), "F": 5}, correlations=pairs)))
    assert (text.count("is not known here"), text.count("Did you mean") + text.count("Known names")) == (
        150,
        100,
    )


def test_many_correlations_are_all_met():
    names = [f"x{at}" for at in range(60)]
    wanted = np.corrcoef(np.random.default_rng(1).normal(size=(60, 200)))
    mixing = Mixing()
    mixing.add(names, {(names[a], names[b]): wanted[a, b] for a, b in itertools.combinations(range(60), 2)})
    assert np.array([[mixing.correlation(a, b) for a in names] for b in names]) == pytest.approx(
        wanted, abs=1e-7
    )
