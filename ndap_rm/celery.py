"""The Celery app: `celery -A ndap_rm worker`, `celery -A ndap_rm beat`."""

import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ndap_rm.settings")

app = Celery("ndap_rm", include=["office.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
# With a receiver here, Celery leaves the logging as Django set it.
signals.setup_logging.connect(lambda **kwargs: None, weak=False)
