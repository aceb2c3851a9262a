"""The user's tables: how they arrive, and which of their columns count."""
