"""The texts that need translating. `python -m tests.support.catalogue` brings uk.po in line with them."""

import ast
from pathlib import Path

import polib

import resources
from core.project import storage
from core.project.examples import reworded

ROOT = Path(__file__).parent.parent.parent
CATALOGUE = resources.TRANSLATIONS / "uk.po"
MARKERS = {"_", "N_", "msg"}


def sources():
    for package in ("core", "app", "ui"):
        for path in sorted((ROOT / package).rglob("*.py")):
            yield path, ast.parse(path.read_text("utf-8"))


def marked_calls(tree):
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call) and node.args)
    return sorted(
        (call for call in calls if getattr(call.func, "id", "") in MARKERS), key=lambda call: call.lineno
    )


def _literals(node):
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def texts():
    """Each English text, with the first file that has it."""
    found = {}
    for path, tree in sources():
        for call in marked_calls(tree):
            for text in _literals(call.args[0]):
                found.setdefault(text, path.relative_to(ROOT).as_posix())
    for path in sorted(resources.EXAMPLES.glob("*.hrisk")):
        place = path.relative_to(ROOT).as_posix()
        reworded(storage.read_data(path), lambda text, place=place: found.setdefault(text, place))
    return found


def update():
    known = {entry.msgid: entry.msgstr for entry in polib.pofile(str(CATALOGUE))}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.header = "HydroRisk in Ukrainian. Model-translated."
    catalogue.metadata = {"Language": "uk", "Content-Type": "text/plain; charset=UTF-8"}
    for text, place in texts().items():
        catalogue.append(polib.POEntry(msgid=text, msgstr=known.get(text, ""), occurrences=[(place, "")]))
    catalogue.save(str(CATALOGUE), newline="\n")
    print(f"{len(catalogue.untranslated_entries())} of {len(catalogue)} texts need a translation.")


if __name__ == "__main__":
    update()
