"""Erases one site from a database: from its tables, from the record of its loads, and from the file's bytes."""
