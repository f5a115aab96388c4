"""Predicates written in Prolog, loaded when first used."""
