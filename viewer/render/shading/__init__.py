"""Light, materials and noise for the natural look."""
