import json
import re
from pathlib import Path

import pytest

from core.reports.reference import reference
from tests.support.projects import valid

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_page_of_inputs_matches_the_declarations():
    assert (ROOT / "docs" / "inputs.md").read_text("utf-8") == reference(), (
        "Run: python -m core.reports.reference docs/inputs.md"
    )


def test_the_documented_project_is_valid():
    text = re.search(r"```json(.*?)```", (ROOT / "docs" / "file-format.md").read_text("utf-8"), re.DOTALL)[1]
    assert valid(json.loads(text)).ready


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
