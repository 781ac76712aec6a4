"""Maps that work with no internet."""
