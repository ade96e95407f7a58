import errno
import json
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.project import storage
from core.project.cascade import load_file
from core.project.templates import new_cascade
from tests.support.projects import project_data, sample


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_file_opens_however_notepad_saved_it(encoding):
    data = {**sample("penstock"), "name": "Канівська ГЕС"}
    text = json.dumps(data, ensure_ascii=False, indent=2).replace("\n", "\r\n")
    assert storage.parse(text.encode(encoding)) == data


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ('{"name": "Канів"}'.encode("cp1251"), "encoding UTF-8"),
        (b'{"format": "hydrorisk-project", "version": 1,\n "a": 0,5}', "line 2.*decimals with a point"),
        (b'{"format": "hydrorisk-project"', "ends too early"),
        (b'{"format": "other", "version": 1}', "not a HydroRisk file"),
        (b"[" * 100_000, "not a HydroRisk file"),
        (b'{"format": "hydrorisk-project", "version": "1"}', "whole number"),
        (b'{"format": "hydrorisk-project", "version": 1, "a": 1, "a": 2}', "“a” is used twice"),
    ],
    ids=range(8),
)
def test_unreadable_files_say_why(content, cause):
    with pytest.raises(InputError, match=cause):
        storage.parse(content)


def test_a_newer_file_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "new.hrisk"
    content = json.dumps({**sample("tunnel"), "version": 3, "novelty": 1}).encode()
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"new\.hrisk.*newer HydroRisk"):
        load_file(path)
    assert path.read_bytes() == content


def test_a_file_over_the_limit_is_refused(tmp_path):
    path = tmp_path / "large.hrisk"
    path.write_bytes(b" " * (20 * 1024 * 1024 + 1))
    with pytest.raises(InputError, match="limit of 20 MB"):
        load_file(path)


json_values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda item: st.lists(item) | st.dictionaries(st.text(), item),
    max_leaves=20,
)


@given(json_values)
def test_what_is_saved_reads_back_the_same(value):
    data = project_data(value)
    assert storage.parse(storage.serialise(data)) == data


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "a.hrisk"
    storage.save_data(path, sample("tunnel"))

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="disk is full"):
        storage.save_data(path, sample("penstock"))
    assert storage.read_data(path) == sample("tunnel")
    assert list(tmp_path.iterdir()) == [path]


def test_a_cascade_finds_its_projects_from_its_own_folder(tmp_path):
    (tmp_path / "schemes").mkdir()
    storage.save_data(tmp_path / "schemes" / "a.hrisk", sample("tunnel"))
    path = tmp_path / "river.hrisk"
    storage.save_data(path, {**new_cascade("River"), "projects": ["schemes\\a.hrisk"]})
    assert [project.name for project in load_file(path).members.values()] == [sample("tunnel")["name"]]
    for entry, cause in (
        ("gone.hrisk", r"gone\.hrisk: The file does not exist"),
        ("./schemes/a.hrisk", "listed twice"),
        ("river.hrisk", "This is a cascade"),
    ):
        storage.save_data(path, {**new_cascade("River"), "projects": ["schemes/a.hrisk", entry]})
        with pytest.raises(InputError, match=cause):
            load_file(path)
