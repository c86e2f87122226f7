"""Deaths: the excess in a register, and the age-structured model of a city."""
