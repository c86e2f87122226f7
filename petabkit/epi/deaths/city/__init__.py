"""A city's epidemic from its deaths: the age-structured model, its problem, and what is read off a fit of it."""
