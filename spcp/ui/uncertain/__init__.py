"""The Uncertain demand page."""
