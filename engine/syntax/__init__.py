"""Prolog text: reading and writing terms."""
