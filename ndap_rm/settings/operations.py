"""Where the state lives and what runs the jobs."""

import gc
import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from ndap_rm.settings import environment

# At Python's usual 700, the garbage collector takes a tenth of a start or an export, and stalls a page for 0.1 s.
# The other two stay low: a long job's finished batches are freed only by a full collection.
gc.set_threshold(20_000, 4, 4)

DATA_FOLDER = Path(os.environ.get("NDAP_RM_DATA") or "data").resolve()

# Past this, a change that waits for its turn is refused: a process that hangs must not tie up every thread.
CHANGE_WAIT_SECONDS = 120

_SQLITE: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_FOLDER / "ndap-rm.sqlite3",
    "OPTIONS": {
        "transaction_mode": "IMMEDIATE",
        "timeout": CHANGE_WAIT_SECONDS,
        # secure_delete: what destruction erases must not linger in the file's free pages.
        # cache_size: with the usual 2 MB, one batch of a job writes the same pages again and again.
        "init_command": (
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA secure_delete=ON; PRAGMA cache_size=-32000"
        ),
    },
}
DATABASE_URL = environment.address(
    "DATABASE_URL", ("postgres", "postgresql"), "postgres://user:password@host/name"
)
DATABASES: dict[str, Any] = {"default": dj_database_url.parse(DATABASE_URL) if DATABASE_URL else _SQLITE}
DATABASES["default"].update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)

S3_URL = environment.address("NDAP_RM_S3_URL", ("https", "http"), "https://host/bucket")
S3_REGION = os.environ.get("NDAP_RM_S3_REGION") or "us-east-1"
S3_ACCESS_KEY = os.environ.get("NDAP_RM_S3_ACCESS_KEY", "")
S3_SECRET_KEY = os.environ.get("NDAP_RM_S3_SECRET_KEY", "")
if S3_URL and not (S3_ACCESS_KEY and S3_SECRET_KEY and urlsplit(S3_URL).path.strip("/")):
    raise SystemExit(
        "NDAP_RM_S3_URL must end in the bucket's name, and needs NDAP_RM_S3_ACCESS_KEY and NDAP_RM_S3_SECRET_KEY."
    )

MAX_UPLOAD_BYTES = environment.number("NDAP_RM_MAX_UPLOAD_MB", 20_480) * 2**20
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "office.web.uploads.NamelessFileHandler",
]
DATA_UPLOAD_MAX_NUMBER_FILES = 1_000
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5_000

REDIS_URL = environment.address("REDIS_URL", ("redis", "rediss"), "redis://:password@host:6379/0")
TICK_SECONDS = 10
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2} if REDIS_URL else {"polling_interval": 0.1}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
# A lost message is sent again from its job's row, so a request never waits for the broker.
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE = {
    "tick": {"task": "office.tick", "schedule": TICK_SECONDS, "options": {"expires": TICK_SECONDS}}
}
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"

# Monitoring asks each process directly, past the proxy.
SECURE_REDIRECT_EXEMPT = ["^health$", "^ready$"]

_LOG_LEVEL = environment.choice("NDAP_RM_LOG_LEVEL", "warning", "info", "error").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "ndap_rm.logs.JsonLines"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json", "level": _LOG_LEVEL}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "ndap_rm": {"level": _LOG_LEVEL},
        "office": {"level": _LOG_LEVEL},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
