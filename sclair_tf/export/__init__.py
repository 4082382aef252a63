"""From a Keras model to a .tflite file."""

from sclair_tf.export.exported import Exported
from sclair_tf.export.flatbuffer import operators
from sclair_tf.export.tflite import PRECISIONS, export

__all__ = ["PRECISIONS", "Exported", "export", "operators"]
