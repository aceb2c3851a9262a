"""Exact optimal transport from the uniform unit square to weighted points."""
