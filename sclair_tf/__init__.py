"""Data sets, Keras models, training, export and the `sclair` command.

Importing this package is light: TensorFlow loads with the submodules that need it.
"""

from sclair_edge.system import aliases

aliases.install(__name__)
