"""Simulated streams for the stream model to learn from, made afresh for each batch.

    letters, paths -> glyphs -> joining -> arms -> sensing -> features

Motion is a velocity of six numbers: the forearm's turning (rad/s) and the wrist's travel (m/s),
each along forward, left and up of the forearm's usual pose. Velocities add, so pieces can overlap.
"""
