"""Reading and writing the tables that offices keep: CSV, XLSX, XLS, ODS and Word."""

from formats.tables.reading import read_rows
from formats.tables.rows import Row
from formats.tables.writing import write_csv, write_xlsx

__all__ = ["Row", "read_rows", "write_csv", "write_xlsx"]
