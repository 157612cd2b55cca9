"""Profile rails with recirculating ball blocks: THK's SSR and SHS."""
