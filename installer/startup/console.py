"""hydrorisk.exe"""

import sys

from core.observations.tables import workbook_process

if sys.argv[1:] == [workbook_process.ARGUMENT]:
    raise SystemExit(workbook_process.main())

from app.cli import main

raise SystemExit(main())
