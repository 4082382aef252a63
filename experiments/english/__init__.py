"""The English that the decoder ships with."""
