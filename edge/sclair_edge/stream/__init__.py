"""Reading fluent writing with the stream model: samples to frames, and frames to letters."""
