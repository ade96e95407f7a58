"""A cascade: the projects of one river, listed by their paths from the cascade file."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from core import files
from core.errors import Fault, Faults, InputError
from core.i18n import msg
from core.project import storage
from core.project.model import CASCADE_FORMAT, CascadeSpec
from core.project.project import Project, load_project, naming, read_leniently, review
from core.project.storage import Data


@dataclass(frozen=True)
class Cascade:
    data: Data
    spec: CascadeSpec
    projects: tuple[Project | None, ...]  # as in `spec.projects`; None for one that cannot be used
    faults: tuple[Fault, ...]  # those of a project are at ("projects", its index)

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def members(self) -> dict[str, Project]:
        """The usable projects, by their listed paths."""
        return {
            entry: project
            for entry, project in zip(self.spec.projects, self.projects, strict=True)
            if project
        }


def member_path(folder: Path, entry: str) -> Path:
    """Either slash serves, so a cascade saved on Windows opens anywhere."""
    return folder / entry.replace("\\", "/")


def member_entry(folder: Path, project: Path) -> str:
    """How a cascade in `folder` lists a project."""
    try:
        return Path(os.path.relpath(project, folder)).as_posix()
    except ValueError:  # on another drive
        return project.as_posix()


def review_cascade(data: Data, folder: Path) -> Cascade:
    """Check cascade data, and read its projects from disk. Never raises."""
    faults = Faults()
    spec = read_leniently(CascadeSpec.read, data, {"format": CASCADE_FORMAT, "projects": []}, faults)
    projects: list[Project | None] = [None] * len(spec.projects)
    seen = set()
    for index, entry in enumerate(spec.projects):
        with faults.catch("projects", index):
            path = member_path(folder, entry)
            if (real := files.real_path(path)) in seen:
                raise InputError(msg("“{file}” is listed twice.", file=entry))
            seen.add(real)
            projects[index] = load_project(path)
    return Cascade(data, spec, tuple(projects), tuple(faults))


def load_file(path: Path) -> Project | Cascade:
    """Read a finished project or cascade, or raise `InputError` with the file and place in each message."""
    with naming(path):
        data = storage.read_data(path)
    found = review_cascade(data, path.parent) if storage.is_cascade(data) else review(data)
    with naming(path, data):
        Faults(found.faults).raise_any()
    return found
