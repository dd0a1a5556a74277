import sys

from ndap_rm.cli import main

sys.exit(main())
