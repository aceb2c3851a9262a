"""Exact optimal transport from the uniform unit cube to weighted points."""
