from formats.i18n import RESOURCES
from ndap_rm.catalogue import compile_if_stale

compile_if_stale(RESOURCES / "locale")
