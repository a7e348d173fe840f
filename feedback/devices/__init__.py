"""Where samples come from. Wire formats are kept apart from the transports that carry them."""
