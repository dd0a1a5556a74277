"""The web server, and without Redis the Celery worker and scheduler, in one process."""

import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import waitress
from django.conf import settings
from django.db import Error, connection
from django.urls import get_resolver
from waitress.channel import HTTPChannel

from ndap_rm.celery import app
from ndap_rm.gate import Gate
from office import jobs
from office.tasks import tick

logger = logging.getLogger(__name__)

WEB_THREADS = 8
WORKER_THREADS = 3


def new_worker(threads: int = WORKER_THREADS) -> Any:
    return app.WorkController(
        pool="threads",
        concurrency=threads,
        # On Redis a busy worker leaves the next job to another; in memory a limit only adds pauses.
        prefetch_multiplier=1 if settings.REDIS_URL else 0,
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
    )


def work(threads: int) -> None:
    # An interrupted job resumes from its row, here or in another worker.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: os._exit(0))
    _resume_jobs()
    new_worker(threads).start()


def _resume_jobs() -> None:
    try:
        jobs.resume()
    except Error:
        logger.warning("The database cannot be written to; interrupted jobs will be sent later")
    finally:
        connection.close()


def start_worker() -> None:
    _resume_jobs()
    threading.Thread(target=new_worker().start, name="worker", daemon=True).start()
    threading.Thread(target=_keep_time, name="scheduler", daemon=True).start()


def _keep_time() -> None:
    while True:
        tick.apply_async(expires=settings.TICK_SECONDS)
        time.sleep(settings.TICK_SECONDS)


def _allow_open_files() -> None:
    """Each file of an upload is held open, and the usual allowance is 1,024 for the whole process."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        needed = (WEB_THREADS + 1) * settings.DATA_UPLOAD_MAX_NUMBER_FILES
        if 0 < allowed < needed:
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(needed, most) if most > 0 else needed, most))


def serve(host: str, port: int, announce: Callable[[str], None]) -> None:
    from ndap_rm.wsgi import application

    get_resolver().url_patterns  # noqa: B018  (so that the first visitor does not wait for the imports)
    HTTPChannel.parser_class = Gate
    _allow_open_files()
    server = waitress.create_server(
        application,
        host=host,
        port=port,
        threads=WEB_THREADS,
        max_request_body_size=settings.MAX_UPLOAD_BYTES,
        # select() fails on a descriptor above 1,023.
        asyncore_use_poll=True,
        ident="ndap-rm",
        **settings.PROXY_OPTIONS,
    )
    if not settings.REDIS_URL:
        start_worker()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    announce(f"http://{host}:{getattr(server, 'effective_port', port)}/")
    server.run()
    # A running job resumes from its row at the next start, so nothing waits for the worker's threads.
    os._exit(0)
