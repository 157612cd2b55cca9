"""Order codes from a series' patterns and symbols: spelling, reading, and what is wrong with a pattern."""
