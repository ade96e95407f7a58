import pytest

from core import i18n
from core.assessment.checks import check_structure
from core.assessment.joint import Group, assess_joint
from core.assessment.risk import assess_risk
from core.assessment.running import Runner
from core.project import examples, storage
from core.project.model import RunSettings
from tests.support.projects import valid

PROJECTS = [each.path for each in examples.bundled() if not storage.is_cascade(examples.read(each.path))]


def essence(data):
    return [
        (
            [check.k for result in check_structure(each) for check in result.checks],
            [v.source for v in each.variables.values()],
        )
        for each in valid(data).ready
    ]


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.stem)
def test_an_example_differs_in_ukrainian_by_its_words_alone(path):
    english = examples.read(path)
    with i18n.using("uk"):
        ukrainian = examples.read(path)
    assert english == storage.read_data(path)
    assert ukrainian["description"] != english["description"]
    assert essence(ukrainian) == essence(english)


def test_a_run_gives_the_same_numbers_in_both_languages():
    """These schemes draw from named rows of tables, which sort otherwise in Ukrainian."""
    settings = RunSettings(trials=4000)

    def numbers(path):
        project = valid(examples.read(path))
        risk = assess_risk(project.ready[0], settings)
        return risk.annual, risk.k_distribution, assess_joint(Group.of(project), settings, Runner()).annual

    for path in (each for each in PROJECTS if each.stem in ("gerd", "kakhovka")):
        with i18n.using("uk"):
            ukrainian = numbers(path)
        assert ukrainian == numbers(path) and ukrainian[0].p > 0
