"""Travel matrices and road networks."""
