"""Household serosurveys: the conditional risk of infection, and prevalence from a hierarchical model."""
