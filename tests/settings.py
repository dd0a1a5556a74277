import os
import tempfile

from formats.i18n import RESOURCES
from ndap_rm.catalogue import compile_if_stale

os.environ["NDAP_RM_DATA"] = tempfile.mkdtemp(prefix="ndap-rm-tests-")
os.environ.pop("REDIS_URL", None)

compile_if_stale(RESOURCES / "locale")

from ndap_rm.settings import *  # noqa: E402, F403
from ndap_rm.settings import DATA_FOLDER, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True

_database = DATABASES["default"]
if "sqlite" in _database["ENGINE"]:
    # A real file, since threads must share it; tests need not wait for the disk.
    _database["TEST"] = {"NAME": str(DATA_FOLDER / "tests.sqlite3")}
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    _database["TEST"] = {"NAME": f"test_ndap_rm_{os.getpid()}"}
    _database["OPTIONS"] = {"options": "-c synchronous_commit=off"}
    _database["CONN_MAX_AGE"] = 0
