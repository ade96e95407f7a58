import os

import pytest
from hypothesis import settings

import app  # noqa: F401  (sets up NumPy before anything imports it)
from core import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LANGUAGE"] = "en"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _english():
    i18n.set_language("en")
