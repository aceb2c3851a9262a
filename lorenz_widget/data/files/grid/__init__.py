"""From a grid of raw entries to a table: its header, its extent and its numerals."""
