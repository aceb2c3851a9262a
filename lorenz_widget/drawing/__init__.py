"""Plots as plain data, and the still image of them that a saved notebook keeps."""
