"""Whether the services that the product leans on answer. Each gives its fault and the mend, or nothing."""

import shutil

from django.conf import settings
from django.db import Error, connection
from django.utils.translation import gettext as _

from office.storage import storage

LOW_DISK_BYTES = 2**30


def free_bytes() -> int:
    return shutil.disk_usage(settings.DATA_FOLDER).free


def database_advice(error: Exception) -> str:
    setting = "DATABASE_URL" if settings.DATABASE_URL else "NDAP_RM_DATA"
    return _("The database cannot be used (%(error)s). Check %(setting)s.") % {
        "error": " ".join(str(error).split()),
        "setting": setting,
    }


def database_fault() -> str:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error as error:
        return database_advice(error)
    return ""


def storage_fault() -> str:
    try:
        storage().probe()
    except OSError as error:
        return _("The file store cannot be used (%(error)s). Check %(setting)s.") % {
            "error": error,
            "setting": "NDAP_RM_S3_URL, NDAP_RM_S3_ACCESS_KEY, NDAP_RM_S3_SECRET_KEY"
            if settings.S3_URL
            else "NDAP_RM_DATA",
        }
    return ""


def broker_fault() -> str:
    if not settings.REDIS_URL:
        return ""
    import redis

    try:
        with redis.Redis.from_url(settings.REDIS_URL, socket_connect_timeout=2, socket_timeout=2) as server:
            server.ping()
    except redis.RedisError as error:
        return _("Redis does not answer (%(error)s). Jobs wait until it does. Check REDIS_URL.") % {
            "error": error
        }
    return ""
