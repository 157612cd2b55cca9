"""The views that several families draw alike."""
