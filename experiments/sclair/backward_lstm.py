"""SCLAiR's `lstm` reading from the last sample to the first, so that the padding comes first."""

import keras

from sclair_tf.encoders.paper import Shape


def encoder() -> keras.Layer:
    return keras.Sequential([keras.layers.LSTM(Shape().units, go_backwards=True)])
