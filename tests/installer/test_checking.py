import pytest

from installer.verification.checking import differences


def test_last_digits_and_timings_are_no_difference():
    windows, linux = {"p": [6.4e-9 * (1 + 1e-12)], "seconds": 1}, {"p": [6.4e-9], "seconds": 2}
    assert list(differences(windows, linux, 1e-6)) == []


@pytest.mark.parametrize(
    "windows", [{"p": [6.41e-9]}, {"p": [0]}, {"p": [None]}, {"p": []}, {"p": [6.4e-9], "k": 1}, {}]
)
def test_any_other_difference_is_found(windows):
    assert len(list(differences(windows, {"p": [6.4e-9]}, 1e-6))) == 1
