"""The time that `hydrorisk fit` takes on 365 000 daily values: `python tests/benchmarks/reading.py`."""

import datetime as dt
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter

DAYS = 365_000


def write_files(folder):
    generator = random.Random(1)
    days = [dt.date(1901, 1, 1) + dt.timedelta(offset) for offset in range(DAYS)]
    rows = [(day, round(generator.lognormvariate(5, 0.6), 2)) for day in days]
    forms = {
        "iso.csv": ("date,flow", lambda day, flow: f"{day},{flow}"),
        "semicolons.csv": (
            "Дата;Витрата",
            lambda day, flow: f"{day:%d.%m.%Y};{flow}".replace(f"{flow}", f"{flow}".replace(".", ",")),
        ),
        "year_month_day.txt": ("year month day flow", lambda day, flow: f"{day:%Y %m %d} {flow:9.2f}"),
    }
    for name, (header, line) in forms.items():
        (folder / name).write_text("\n".join([header, *(line(*row) for row in rows)]), encoding="utf-8")
    with xlsxwriter.Workbook(
        folder / "book.xlsx", {"constant_memory": True, "default_date_format": "dd.mm.yyyy"}
    ) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([("date", "flow"), *rows]):
            sheet.write_row(at, 0, row)
    return [folder / name for name in (*forms, "book.xlsx")]


def processor_time(*arguments):
    before = os.times()
    subprocess.run([sys.executable, "-m", "app", "fit", *arguments], check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        for path in write_files(Path(name)):
            one, every = (processor_time(path, "--annual", "max", *law) for law in (["--law", "gumbel"], []))
            print(f"{path.name}: {one:.1f} s with one law, {every:.1f} s with all", flush=True)
