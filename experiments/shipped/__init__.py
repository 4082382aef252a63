"""Training and measuring the models in exported/. See docs/results.md."""
