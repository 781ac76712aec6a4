"""Uncertain demand in a project: chances, listed disasters, and the plans made for them."""
