"""From a user's tables to a problem."""
