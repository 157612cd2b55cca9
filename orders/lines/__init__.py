"""What a line of a basket or a quote stands for, and the choices among lines."""
