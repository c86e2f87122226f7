"""Text cells into numbers, dates and typed columns."""
