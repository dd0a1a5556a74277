import os
import warnings

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ndap_rm.settings")
# Static files are served from the installed packages; nothing is collected.
warnings.filterwarnings("ignore", message="No directory at")

application = get_wsgi_application()
