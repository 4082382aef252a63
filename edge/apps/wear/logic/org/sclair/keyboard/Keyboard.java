package org.sclair.keyboard;

import java.util.ArrayDeque;

/** Writes in one field, from when it opens until it closes. */
final class Keyboard implements SensorPairs.Listener {
  static final String AXES = "axes", WORDS = "words";

  private static final int CONTEXT_CHARS = 400, COMPARED_CHARS = 64;
  /** A tick and its ringing. The core draws a straight line across the samples left out. */
  private static final long TICK_NS = 80_000_000;

  /** A field that is left open must not drain the battery, or go on reading the arm. */
  private static final long IDLE_NS = 60_000_000_000L;

  private final Watch watch;
  private final FieldKind kind;
  private final SensorPairs pairs = new SensorPairs(this);
  private final ArrayDeque<Long> ticksNs = new ArrayDeque<>();
  private final boolean storesWords;
  private String before = "", composing = ""; // what the field should have before its caret
  private Core.Edit latest;
  private boolean selected, unreported, used = true;
  private long usedNs;

  Keyboard(Watch watch, FieldKind kind, boolean selected) {
    this.watch = watch;
    this.kind = kind;
    this.selected = selected;
    storesWords = Core.open(kind, watch.stored(AXES), watch.stored(WORDS)) && kind.learns;
    follow();
  }

  void onSample(boolean gyroscope, long timeNs, float[] values) {
    pairs.add(gyroscope, timeNs, values);
    if (used) usedNs = timeNs;
    used = timeNs - usedNs > IDLE_NS;
    if (used) watch.hide();
  }

  @Override
  public void onPair(long timeNs, float[] acc, float[] gyro) {
    while (!ticksNs.isEmpty() && timeNs >= ticksNs.element() + TICK_NS) ticksNs.remove();
    if (!ticksNs.isEmpty() && timeNs >= ticksNs.element()) return;
    Core.push(timeNs / 1000, acc[0], acc[1], acc[2], gyro[0], gyro[1], gyro[2]);
    update();
  }

  /** A field reports our own edits too, and late, so its text decides whether the caret moved. */
  void onSelection(boolean isRange, boolean isComposing) {
    boolean ended = !isComposing && !composing.isEmpty() && !unreported; // by the app
    selected = isRange;
    unreported = false;
    if (isRange || ended || !isAsExpected()) follow();
  }

  /** The app has restarted its input, which ends any composing. The modes stay. */
  void onRestart(boolean isRange) {
    unreported = false;
    onSelection(isRange, false);
    show();
  }

  private boolean isAsExpected() {
    String found = watch.textBeforeCaret(COMPARED_CHARS);
    String expected = tail(before + composing, COMPARED_CHARS);
    if (found == null) return true;
    found = tail(found, COMPARED_CHARS);
    // A password may come back as dots.
    return kind.secret ? found.length() == expected.length() : found.equals(expected);
  }

  void obey(Core.Command command) {
    Core.obey(command);
    update();
  }

  void complete(int completion) {
    Core.complete(completion);
    update();
  }

  /** Ends the word being written, with no correction. */
  void keepAsRead() {
    Core.keepAsRead();
    update();
  }

  /** `connected`: the field still takes edits, so the last word can be corrected. */
  void close(boolean connected) {
    Core.finish();
    if (connected) update();
    if (storesWords) watch.store(WORDS, Core.words());
    if (!Core.axes().isEmpty()) watch.store(AXES, Core.axes());
  }

  private void follow() {
    watch.endComposing();
    String found = watch.textBeforeCaret(CONTEXT_CHARS);
    before = found == null ? "" : tail(found, CONTEXT_CHARS);
    composing = "";
    Core.follow(before);
    update();
  }

  private void update() {
    Core.Edit edit = Core.edit();
    if (edit == null) return;
    if (edit.erased > 0 && (selected || !isAsExpected())) {
      // A selection goes first. In a field that changed unseen, we do not know what to erase.
      if (selected) watch.commit("");
      selected = false;
      follow();
      return;
    }
    apply(edit);
    if (edit.letters > 0) ticksNs.add(watch.tick());
    latest = edit;
    used = true;
    show();
  }

  private void show() {
    watch.show(shown(before), shown(composing), latest.completions, latest.enterCompletes,
        latest.digits, latest.paused);
  }

  private String shown(String text) {
    return kind.secret ? text.replaceAll(".", "•") : text.trim();
  }

  private void apply(Core.Edit edit) {
    if (edit.erased == 0 && edit.committed.isEmpty() && edit.composing.equals(composing)) return;
    unreported = true;
    watch.batch(true);
    if (edit.erased > 0) {
      int kept = before.length();
      for (int i = 0; i < edit.erased && kept > 0; i++) kept = before.offsetByCodePoints(kept, -1);
      replaceComposing("");
      watch.erase(before.length() - kept);
      before = before.substring(0, kept);
    }
    String[] lines = edit.committed.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      if (i > 0) watch.enter();
      if (i + 1 < lines.length || !lines[i].isEmpty() || edit.composing.isEmpty())
        replaceComposing(lines[i]);
    }
    before = tail(before + edit.committed, CONTEXT_CHARS);
    composing = edit.composing;
    if (!composing.isEmpty()) watch.compose(composing);
    watch.batch(false);
  }

  /** Committing nothing would delete a selection. */
  private void replaceComposing(String text) {
    if (!text.isEmpty() || !composing.isEmpty()) watch.commit(text);
    composing = "";
  }

  private static String tail(String text, int length) {
    return text.substring(Math.max(text.length() - length, 0));
  }
}
