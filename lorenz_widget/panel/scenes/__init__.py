"""Scenes, which are datasets at given slider values, and the changes between them."""
