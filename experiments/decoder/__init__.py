"""Fitting the weights between a model's outputs and the text."""
