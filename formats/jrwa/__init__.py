"""The jednolity rzeczowy wykaz akt as a file: tables, EZD RP's JSON and ADE's XML."""

from formats.jrwa.model import ClassEntry, JrwaFile, Remark
from formats.jrwa.notes import notes_bear_on_retention
from formats.jrwa.reading import read_jrwa
from formats.jrwa.writing import write_jrwa

__all__ = ["ClassEntry", "JrwaFile", "Remark", "notes_bear_on_retention", "read_jrwa", "write_jrwa"]
