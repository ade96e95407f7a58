"""What goes into the frozen program, and what is left out."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path

PACKAGES = ("app", "core", "ui", "resources")

# The libraries reach these only from functions that the program never calls, or manage without them.
_UNUSED = {
    "": "_hashlib _ssl ssl sqlite3 tkinter _distutils_hack distutils pkg_resources setuptools packaging "
    "PyInstaller pydoc_data",
    "scipy.": "cluster constants datasets differentiate fft fftpack integrate interpolate io linalg ndimage odr "
    "optimize signal sparse spatial stats",
    "PIL.": "AvifImagePlugin ImageCms ImageQt ImageTk WebPImagePlugin _avif _imagingcms _imagingtk _webp",
    "pyqtgraph.": "examples jupyter opengl",
    "PySide6.": "QtDBus QtNetwork QtTest QtUiTools",
}
UNUSED_MODULES = tuple(prefix + name for prefix, names in _UNUSED.items() for name in names.split())

# Of each of these folders, only the named files are shipped.
_THINNED = {
    "PySide6/plugins/": ("qwindows.dll", "qsvg.dll", "qsvgicon.dll"),
    "PySide6/translations/": ("qtbase_uk.qm",),
}
_UNUSED_FILES = (
    "PySide6/opengl32sw.dll",
    "PySide6/Qt6Network.dll",
    "pyqtgraph/colors/maps/*",
    "*.pyi",
    # Windows 10 has its own C runtime.
    "api-ms-win-*.dll",
    "ucrtbase.dll",
)


def is_shipped(file: str) -> bool:
    """`file` is a path within the frozen program."""
    file = file.replace("\\", "/")
    for folder, kept in _THINNED.items():
        if file.startswith(folder):
            return file.rpartition("/")[2] in kept
    return not any(fnmatch(file, pattern) for pattern in _UNUSED_FILES)


def own_modules(root: Path) -> dict[str, Path]:
    """Every module of the program, however late it is imported."""
    return {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for package in PACKAGES
        for path in sorted((root / package).rglob("*.py"))
        if path.stem != "__main__"
    }


def needed_but_left_out(root: Path) -> list[str]:
    """Each import in the program that would fail once it is frozen."""
    return [
        f"{module} imports {name}"
        for module, path in own_modules(root).items()
        for name in _imports(path)
        if any(f"{name}.".startswith(f"{unused}.") for unused in UNUSED_MODULES)
    ]


def _imports(path: Path) -> Iterator[str]:
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
