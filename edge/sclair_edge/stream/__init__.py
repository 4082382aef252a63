"""Loads and runs the stream model, the CTC network that reads continuous writing."""
