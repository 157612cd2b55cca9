"""What a product costs, and what a price list must name."""
