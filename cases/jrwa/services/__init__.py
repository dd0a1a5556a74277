"""Changing the JRWA."""

from office.rights import ADMINISTER, KEEP_ARCHIVE

# The administrator of a new installation loads the first list, before there is an archivist.
MAINTAIN_JRWA = KEEP_ARCHIVE | ADMINISTER
