"""PyInstaller's recipe: the two programs in one folder. build.py runs it."""

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.win32 import versioninfo

HERE = Path(SPECPATH)
ROOT = HERE.parent
ARTWORK = Path(DISTPATH, "artwork")
sys.path.insert(0, str(ROOT))

from core import VERSION
from installer import contents
from installer.artwork import write_artwork
from installer.notices import notices

if faults := contents.needed_but_left_out(ROOT):
    sys.exit("installer/contents.py leaves out what the program needs:\n" + "\n".join(faults))

ARTWORK.mkdir(parents=True, exist_ok=True)
write_artwork(ROOT / "resources/icons/hydrorisk.svg", ARTWORK)

analysis = Analysis(
    [str(HERE / "startup" / f"{name}.py") for name in ("wine_hook", "console", "window")],
    pathex=[str(ROOT)],
    hiddenimports=list(contents.own_modules(ROOT)),
    excludes=list(contents.UNUSED_MODULES),
    datas=[(str(path), f"resources/{path.name}") for path in (ROOT / "resources").glob("[!_]*/") if path.is_dir()],
)
if lost := set(contents.own_modules(ROOT)) - {name for name, *_ in analysis.pure}:
    sys.exit(f"These modules could not be frozen: {', '.join(sorted(lost))}")
archive = PYZ(analysis.pure)


def version_details(file, description):
    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "CompanyName": "HydroRisk",
        "FileDescription": description,
        "FileVersion": VERSION,
        "OriginalFilename": file,
        "ProductName": "HydroRisk",
        "ProductVersion": VERSION,
    }
    table = versioninfo.StringTable("040904B0", [versioninfo.StringStruct(*text) for text in texts.items()])
    return versioninfo.VSVersionInfo(
        versioninfo.FixedFileInfo(numbers, numbers),
        [
            versioninfo.StringFileInfo([table]),
            versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x0409, 0x04B0])]),
        ],
    )


def program(name, description, console):
    other_script = "window" if console else "console"
    return EXE(
        archive,
        [script for script in analysis.scripts if script[0] != other_script],
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(ARTWORK / "hydrorisk.ico"),
        version=version_details(f"{name}.exe", description),
        upx=False,
    )


folder = COLLECT(
    program("hydrorisk", "HydroRisk command line", console=True),
    program("hydrorisk-gui", "HydroRisk", console=False),
    [entry for entry in analysis.binaries + analysis.datas if contents.is_shipped(entry[0])],
    name="HydroRisk",
    upx=False,
)
shutil.copy(HERE / "hydrorisk-prompt.cmd", folder.name)
Path(folder.name, "THIRD-PARTY-NOTICES.txt").write_text(
    notices(name for name, *_ in analysis.pure), encoding="utf-8-sig"
)
