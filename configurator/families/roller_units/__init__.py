"""Recirculating units that run on a raceway of the customer's: THK's LR2565Z UU P3."""
