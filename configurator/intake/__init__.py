"""From URL parameters to an `Application`."""
