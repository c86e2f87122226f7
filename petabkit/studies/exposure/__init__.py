"""Saeedzai et al. BMJ Open 2022; 12: e060739, with the method and waning rate of Chen et al. 2021 on England."""
