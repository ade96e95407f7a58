"""The virtual screen, its keyboard and its mouse."""

from __future__ import annotations

import subprocess
import time

from PIL import Image

from installer.verification.checking import require, wait_for
from installer.verification.machine import EVIDENCE


def xdotool(*arguments: str) -> str:
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True, timeout=60).stdout.strip()


def windows() -> dict[str, str]:
    """The title of each visible window that has one."""
    return {
        each: xdotool("getwindowname", each)
        for each in xdotool("search", "--onlyvisible", "--name", ".").split()
    }


def window_titled(text: str) -> str:
    return wait_for(
        lambda: next((each for each, title in windows().items() if text in title), None), f"“{text}”"
    )


def press(window: str, *keys: str) -> None:
    xdotool("windowfocus", window, "sleep", "0.3", "key", "--delay", "100", *keys)


def capture(name: str, window: str = "root") -> Image.Image:
    file = EVIDENCE / f"{name}.png"
    subprocess.run(["import", "-silent", "-window", window, f"PNG24:{file}"], timeout=60, check=True)
    with Image.open(file) as image:
        return image.copy()


def screenshot(name: str, window: str = "root") -> None:
    """Captures the picture once it has stopped changing."""
    last = None
    for _attempt in range(20):
        time.sleep(0.5)
        image = capture(name, window)
        blank = image.getcolors(8) is not None
        if image == last and not blank:
            return
        last = image
    require(not blank, f"The screenshot {name} is blank.")


def wait_until_closed(window: str) -> None:
    wait_for(lambda: window not in windows(), "a window to close")
