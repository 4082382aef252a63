"""Commands, digits and learning while writing, on people that the models never met."""
