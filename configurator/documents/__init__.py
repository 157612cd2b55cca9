"""What is made of a result: calculation, plots, drawings, bill of materials and datasheet."""
