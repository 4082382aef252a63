package org.sclair.keyboard;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** The recogniser in jni/core.c. A process has one, for one thread. */
final class Core {
  /** In the order of sclair_command. */
  enum Command { DELETE, ENTER, DIGITS, PAUSE }

  /** A sclair_edit, and what the screen shows after it. */
  static final class Edit {
    final int erased, letters;
    final boolean digits, paused, enterCompletes;
    final String committed, composing;
    final List<String> completions;

    private Edit(int bytes) {
      erased = EXCHANGE.getInt(0);
      letters = EXCHANGE.getInt(4);
      digits = EXCHANGE.getInt(8) != 0;
      paused = EXCHANGE.getInt(12) != 0;
      enterCompletes = EXCHANGE.getInt(16) != 0;
      List<String> texts = Arrays.asList(read(20, bytes - 1).split("\0", -1));
      committed = texts.get(0);
      composing = texts.get(1);
      completions = texts.subList(2, texts.size());
    }
  }

  /** As large as the vocabulary's memory, so that its text always fits. */
  private static final ByteBuffer EXCHANGE =
      ByteBuffer.allocateDirect(1024 * 1024).order(ByteOrder.nativeOrder());

  /** The library reads it in place, so it must stay referenced. */
  private static ByteBuffer english;

  static {
    System.loadLibrary("sclair");
  }

  private Core() {}

  /** Reads English, unless this process has. `available` must give the whole size. */
  static void load(InputStream lexicon) throws IOException {
    if (english != null) return;
    ByteBuffer bytes = ByteBuffer.allocateDirect(lexicon.available());
    byte[] piece = new byte[65536];
    for (int size; (size = lexicon.read(piece)) > 0; ) bytes.put(piece, 0, size);
    if (!attach(bytes, EXCHANGE)) throw new IOException("english.lexicon is damaged; reinstall");
    english = bytes;
  }

  /** Starts afresh. Returns false if `words` are in a newer format, and so were left out. */
  static boolean open(FieldKind kind, String axes, String words) {
    write(words);
    boolean loaded = loadWords();
    write(axes);
    if (!open(kind.words, kind.suggests, kind.learns, kind.digits))
      throw new IllegalStateException("the model needs more memory than core.c lends it");
    return loaded;
  }

  /** Null if nothing is new. */
  static Edit edit() {
    int bytes = take();
    return bytes == 0 ? null : new Edit(bytes);
  }

  static void follow(String text) {
    write(text);
    follow();
  }

  static void obey(Command command) {
    obey(command.ordinal());
  }

  /** Empty while they are unsure. */
  static String axes() {
    return read(0, foundAxes());
  }

  static String words() {
    return read(0, storeWords());
  }

  private static void write(String text) {
    byte[] bytes = text.replace('\0', ' ').getBytes(StandardCharsets.UTF_8);
    int size = Math.min(bytes.length, EXCHANGE.capacity() - 1);
    EXCHANGE.duplicate().put(bytes, 0, size).put((byte) 0);
  }

  private static String read(int start, int stop) {
    byte[] bytes = new byte[stop];
    EXCHANGE.duplicate().get(bytes);
    return new String(bytes, start, stop - start, StandardCharsets.UTF_8);
  }

  static native void push(long timeUs, float ax, float ay, float az, float gx, float gy, float gz);

  static native void finish();

  static native void complete(int completion);

  static native void keepAsRead();

  private static native boolean attach(ByteBuffer lexicon, ByteBuffer exchange);

  private static native boolean loadWords();

  private static native int storeWords();

  private static native boolean open(
      boolean words, boolean suggests, boolean learns, boolean digits);

  private static native void follow();

  private static native void obey(int command);

  private static native int foundAxes();

  private static native int take();
}
