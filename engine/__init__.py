"""Prolog: terms, syntax, the machine, built-ins and program transformations. Not a public API."""
