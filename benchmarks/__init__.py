"""Measurements of speed and memory. Each module is one command that prints a Markdown table."""
