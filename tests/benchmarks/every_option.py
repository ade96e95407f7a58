"""Takes every combination of the options of every type to a run and a report. It takes about a quarter of an hour.

python -m tests.benchmarks.every_option [TYPE ...]
"""

import sys

from core.structures.catalogue import TYPES
from tests.support.options import check_told, every_choice, reported

if __name__ == "__main__":
    for type_id in sys.argv[1:] or TYPES:
        choices = every_choice(type_id)
        for choice, outcome, _report, text in reported(type_id, choices):
            check_told(choice, outcome, text)
        print(f"{type_id}: all {len(choices)} combinations reach a report", flush=True)
