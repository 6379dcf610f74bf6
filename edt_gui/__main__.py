"""`python -m edt_gui` is `edt`."""

import sys

from edt_gui.launcher import main

if __name__ == "__main__":
    sys.exit(main())
