package org.sclair.keyboard;

import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An editor, a vibrator and storage, for a Keyboard that a script on standard input drives. */
final class FakeWatch implements Watch {
  private static final long BUZZ_NS = 60_000_000;

  private final StringBuilder text = new StringBuilder();
  private final Map<String, String> storage = new HashMap<>();
  private final List<Long> ticksNs = new ArrayList<>();
  private final float[] values = new float[3];
  private int start, end, composingStart = -1, composingEnd, batches;
  private long nowNs;
  private boolean changed;
  private Keyboard keyboard;

  public static void main(String[] arguments) throws IOException {
    try (InputStream english = new FileInputStream(arguments[0])) {
      Core.load(english);
    }
    FakeWatch watch = new FakeWatch();
    BufferedReader script =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = script.readLine()) != null; ) watch.act(line.split("\t", -1));
  }

  private void act(String[] words) {
    switch (words[0]) {
      case "open" -> {
        text.replace(0, text.length(), words[3]);
        start = end = text.length();
        composingStart = -1;
        ticksNs.clear();
        FieldKind kind = new FieldKind(Integer.parseInt(words[1]), Integer.parseInt(words[2]));
        keyboard = new Keyboard(this, kind, false);
      }
      case "batch" -> { // Android tells of edits only some time after them
        nowNs = Long.parseLong(words[1]);
        boolean tells = changed;
        changed = false;
        if (tells) keyboard.onSelection(start != end, composingStart >= 0);
      }
      case "acc", "gyro" -> {
        long timeNs = Long.parseLong(words[1]);
        boolean buzzes = ticksNs.stream().anyMatch(at -> timeNs >= at && timeNs < at + BUZZ_NS);
        boolean gyroscope = words[0].equals("gyro");
        for (int i = 0; i < 3; i++)
          values[i] = Float.parseFloat(words[2 + i]) + (buzzes && gyroscope ? 20 : 0);
        keyboard.onSample(gyroscope, timeNs, values);
      }
      case "select" -> {
        start = Integer.parseInt(words[1]);
        end = Integer.parseInt(words[2]);
        keyboard.onSelection(start != end, composingStart >= 0);
      }
      case "end composing" -> {
        endComposing();
        changed = true;
      }
      case "restart" -> {
        endComposing();
        keyboard.onRestart(false);
      }
      case "append" -> commit(words[1]);
      case "complete" -> keyboard.complete(Integer.parseInt(words[1]));
      case "keep" -> keyboard.keepAsRead();
      case "obey" -> keyboard.obey(Core.Command.valueOf(words[1]));
      case "store" -> storage.put(words[1], words[2].replace("\\n", "\n"));
      case "close" -> {
        keyboard.close(true);
        if (composingStart >= 0 || batches != 0) throw new AssertionError("an edit was left open");
        print("text", text.toString());
      }
      default -> throw new IllegalArgumentException(words[0]);
    }
  }

  private static void print(String name, String value) {
    System.out.println(name + "\t" + value.replace("\n", "\\n"));
  }

  private int replace(String with) {
    int from = composingStart < 0 ? start : composingStart;
    text.replace(from, composingStart < 0 ? end : composingEnd, with);
    start = end = composingEnd = from + with.length();
    changed = true;
    return from;
  }

  @Override
  public String textBeforeCaret(int length) {
    return text.substring(Math.max(start - length, 0), start);
  }

  @Override
  public void commit(String with) {
    replace(with);
    composingStart = -1;
  }

  @Override
  public void compose(String with) {
    composingStart = replace(with);
  }

  @Override
  public void endComposing() {
    composingStart = -1;
  }

  @Override
  public void erase(int length) {
    if (composingStart >= 0) throw new AssertionError("Android erases before the composing text");
    text.delete(start - length, start);
    start -= length;
    end -= length;
    changed = true;
  }

  @Override
  public void enter() {
    if (composingStart >= 0) throw new AssertionError("Enter came before the word was committed");
    commit("\n");
  }

  @Override
  public void batch(boolean begins) {
    batches += begins ? 1 : -1;
  }

  @Override
  public void show(String before, String word, List<String> completions, boolean highlighted,
      boolean digits, boolean paused) {
    print("shown", before + word);
    print("completions", String.join(" ", completions));
  }

  @Override
  public long tick() {
    print("tick", "");
    ticksNs.add(nowNs);
    return nowNs;
  }

  @Override
  public void hide() {
    print("hidden", Long.toString(nowNs));
  }

  @Override
  public String stored(String name) {
    return storage.getOrDefault(name, "");
  }

  @Override
  public void store(String name, String value) {
    storage.put(name, value);
    print(name, value);
  }
}
