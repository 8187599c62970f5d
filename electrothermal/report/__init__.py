"""Draw finished results. Nothing here solves."""
