"""Files that ship with the program."""

from pathlib import Path

ROOT = Path(__file__).parent
EXAMPLES = ROOT / "examples"
TRANSLATIONS = ROOT / "translations"
ICONS = ROOT / "icons"
HELP = ROOT / "help"
