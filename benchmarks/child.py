"""Calls one function inside an installation: `Site.call` starts it, and reads the result as JSON."""

import json
import os
import sys
from pkgutil import resolve_name

import django

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "ndap_rm.settings"
    django.setup()
    print(json.dumps(resolve_name(sys.argv[1])(**json.loads(sys.argv[2]))))
