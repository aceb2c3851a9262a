"""Guided tours: their files, the checks on their steps, and the way through them."""
