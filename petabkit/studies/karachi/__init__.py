"""Nisar et al. Int J Infect Dis 2021. doi:10.1016/j.ijid.2021.03.040. Its line list is not public."""
