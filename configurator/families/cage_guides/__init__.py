"""Cage guides of any maker: four rails and two cages with rollers, balls or needles."""
