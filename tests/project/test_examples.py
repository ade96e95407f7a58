import pytest

from core import i18n
from core.assessment.checks import check_structure
from core.project import examples, storage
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
