import sys

from spcp.cli import main

sys.exit(main())
