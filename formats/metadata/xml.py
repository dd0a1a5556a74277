"""Metadata in and out: the functions that the rest of the project calls."""

from formats.metadata.loading import MetadataError, load_metadata
from formats.metadata.reading import read_metadata
from formats.metadata.schemas import schema_faults
from formats.metadata.writing import write_metadata

__all__ = ["MetadataError", "load_metadata", "read_metadata", "schema_faults", "write_metadata"]
