"""The recording, its rate and its geometry."""
