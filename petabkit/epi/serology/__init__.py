"""Serosurveys: prevalence, exposure, cohorts, households, and fits against surveys."""
