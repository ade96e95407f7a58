"""hydrorisk-gui.exe"""

from app.gui import main

raise SystemExit(main())
