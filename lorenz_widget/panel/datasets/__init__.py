"""What the sliders reshape: a lognormal, the class, or a table and its groups."""
