"""Runs the checks in order, and stops at the first miss: each builds on those before it."""

from __future__ import annotations

import shutil
import sys
import time
from collections.abc import Callable

from installer.verification import commands, installation, machine, screen, window
from installer.verification.checking import Miss
from installer.verification.machine import EVIDENCE

CHECKS: tuple[Callable[[], None], ...] = (
    installation.size,
    installation.silent_installation,
    installation.contents,
    commands.version_and_examples,
    commands.every_type_by_every_method,
    commands.sizing_and_fragility,
    commands.earth_dam_record,
    commands.fits_from_csv_xlsx_and_xls,
    commands.reports_in_both_languages,
    commands.word_report,
    commands.drawing_as_dxf_and_back,
    commands.ukrainian_in_a_pipe_and_a_console,
    commands.bad_input,
    window.projects_through_their_association,
    installation.refusal_while_running,
    installation.upgrade,
    installation.script_compiles_for_32_bits,
    installation.uninstallation,
    installation.uninstallation_by_another_account,
    installation.installation_for_all_users,
    installation.other_folders,
    installation.pages_in_both_languages,
)

shutil.rmtree(EVIDENCE, ignore_errors=True)
EVIDENCE.mkdir()
machine.switch_on()
for check in CHECKS:
    began, name = time.monotonic(), check.__name__.replace("_", " ")
    try:
        check()
    except Miss as miss:
        print(f"MISS  {name}\n{miss}", flush=True)
        screen.capture("miss")
        sys.exit(1)
    print(f"ok    {name} ({time.monotonic() - began:.0f} s)", flush=True)
print(f"All {len(CHECKS)} checks passed. Screenshots and reports are in {EVIDENCE}.")
