"""From a Keras model to a .tflite file."""

from sclair_tf.export.exported import Exported
from sclair_tf.export.tflite import PRECISIONS, export, operators

__all__ = ["PRECISIONS", "Exported", "export", "operators"]
