"""The AMICI engine.

AMICI is given the differential equations alone. Initial values, conditions, observables and noise are computed around
it, so one compiled model serves every problem, data set and scenario with those equations.
"""
