"""Miniature sets with flat roller cages, rated per length and stroke: INA's RWS 1808 125/175x22."""
