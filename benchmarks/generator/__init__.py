"""A seeded office, written with set-based SQL: the same rows on SQLite and on PostgreSQL.

Rows have the shape and size that the services give them. The audit events' hashes are fillers, so `verify`
refuses a generated office, and a document has bytes only after `files.give_bytes`.
"""
