"""PM's cage guides: crossed rollers, balls and needles between four rails."""
