"""Gudina EK, Ali S, Girma E, et al. Lancet Glob Health 2021; 9: e1517-27. doi:10.1016/S2214-109X(21)00386-7."""
