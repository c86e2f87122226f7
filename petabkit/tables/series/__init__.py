"""Readers of dated series."""
