"""Why orders are short, and what would serve them."""
