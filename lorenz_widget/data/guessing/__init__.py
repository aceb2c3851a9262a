"""Which columns play which part, from their names, their labels and their values."""
