"""Peak memory of long plain runs: `python -m tests.benchmarks.memory`. About two minutes; Linux only."""

import json
import os
import subprocess
import sys

from tests.support.measuring import SAMPLES, machine, table


def runs():
    for trials in ("1e6", "1e9"):
        command = ["run", str(SAMPLES / "penstock.hrisk"), "--method", "mc", "--trials", trials, "--json"]
        program = [sys.executable, "-c", "import app.cli; app.cli.main()", *command]
        with subprocess.Popen(program, stdout=subprocess.PIPE) as process:
            found = json.load(process.stdout)["structures"][0]
            peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
        p = found["lifetime"]
        yield trials, found["seconds"], round(peak), f"{p['p']:.4e} ({p['low']:.4e} to {p['high']:.4e})"


if __name__ == "__main__":
    print(machine())
    table("Memory of `hydrorisk run` on the penstock", ["plain trials", "s", "peak, MB", "P"], runs())
