"""How the camera moves: piloted, on tour, or in the mines."""
