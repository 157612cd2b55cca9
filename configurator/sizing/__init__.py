"""From an application or a code to checked, ranked results."""
