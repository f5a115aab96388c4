"""Predicates written in Python, one module per topic."""
