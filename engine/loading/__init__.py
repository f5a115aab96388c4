"""Turning source files into a program."""
