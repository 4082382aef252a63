"""Opening and running a .tflite file."""
