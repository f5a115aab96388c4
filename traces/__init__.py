"""Runs as data: record, store, seek, search, explore, audit, compare."""
