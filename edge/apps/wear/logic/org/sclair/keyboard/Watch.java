package org.sclair.keyboard;

import java.util.List;

/** All that a Keyboard needs of Android. */
interface Watch {
  /** Up to `length` chars before the caret or the selection; null if the field cannot say. */
  String textBeforeCaret(int length);

  /** Replaces the selection or the composing text, which is then final. */
  void commit(String text);

  /** The same, but it stays the composing text. */
  void compose(String text);

  /** Leaves the composing text as it stands. */
  void endComposing();

  /** So many chars before the caret. */
  void erase(int length);

  /** The field's action, or a line break. */
  void enter();

  /** Brackets the edits that the field should see as one. */
  void batch(boolean begins);

  /** `text` is final, and `word` follows it. `highlighted`: a swipe would take the first completion. */
  void show(String text, String word, List<String> completions, boolean highlighted,
      boolean digits, boolean paused);

  /** Vibrates briefly. Returns when, on the sensors' clock; Long.MIN_VALUE if it is turned off. */
  long tick();

  /** Asks for the keyboard to be closed. */
  void hide();

  /** Empty if nothing was stored. */
  String stored(String name);

  void store(String name, String value);
}
