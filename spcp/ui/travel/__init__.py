"""The Travel page."""
