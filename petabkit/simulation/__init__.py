"""From parameter values to observables, likelihood and posterior. The engines are ``amici`` and ``roadrunner``."""
