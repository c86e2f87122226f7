"""Bytes into rows of text cells."""
