"""Guided tours: the checks on their steps, the way through them, and the built-in one."""
