"""One geometry in mm, and the ways of drawing it."""
