"""Rewriting native backjumps as portable Prolog."""
