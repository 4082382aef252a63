"""The stream model and its decoder: training them, and measuring them on whole sentences."""
