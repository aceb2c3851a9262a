"""What may be wrong with the rows that were chosen: codes, totals, pooled years."""
