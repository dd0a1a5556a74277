"""Run jobs from Redis. Start as many as the work needs."""

from argparse import ArgumentParser
from typing import Any

from ndap_rm import server
from ndap_rm.management.service import BrokerCommand


class Command(BrokerCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--threads", type=int, default=server.WORKER_THREADS, help="jobs at one time")

    def handle(self, *args: Any, **options: Any) -> None:
        server.work(max(options["threads"], 1))
