"""The web app's pieces and its background jobs."""
