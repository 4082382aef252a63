package org.sclair.keyboard;

import java.util.ArrayDeque;

/** Joins two sensors that have their own rates and batches, at the gyroscope's times. */
final class SensorPairs {
  interface Listener {
    void onPair(long timeNs, float[] acceleration, float[] rotation);
  }

  /** A sensor that lags the other by more than this many samples has stopped. */
  private static final int MOST_WAITING = 512;

  private static final class Sample {
    final long timeNs;
    final float[] values;

    Sample(long timeNs, float[] values) {
      this.timeNs = timeNs;
      this.values = values.clone(); // Android reuses the array
    }
  }

  private final ArrayDeque<Sample> accelerations = new ArrayDeque<>();
  private final ArrayDeque<Sample> rotations = new ArrayDeque<>();
  private final Listener listener;
  private Sample before; // the latest acceleration that is earlier than the next rotation

  SensorPairs(Listener listener) {
    this.listener = listener;
  }

  void add(boolean gyroscope, long timeNs, float[] values) {
    ArrayDeque<Sample> queue = gyroscope ? rotations : accelerations;
    if (queue.size() == MOST_WAITING) queue.remove();
    queue.add(new Sample(timeNs, values));
    while (!rotations.isEmpty() && !accelerations.isEmpty()) {
      boolean earlier = accelerations.element().timeNs < rotations.element().timeNs;
      if (earlier) before = accelerations.remove();
      else pair(rotations.remove(), accelerations.element());
    }
  }

  private void pair(Sample rotation, Sample after) {
    if (before == null || before.timeNs >= rotation.timeNs) return;
    float share = (float) (rotation.timeNs - before.timeNs) / (after.timeNs - before.timeNs);
    float[] acceleration = new float[3];
    for (int i = 0; i < 3; i++)
      acceleration[i] = before.values[i] + share * (after.values[i] - before.values[i]);
    listener.onPair(rotation.timeNs, acceleration, rotation.values);
  }
}
