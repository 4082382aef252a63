"""A person's takes, and applying them."""
