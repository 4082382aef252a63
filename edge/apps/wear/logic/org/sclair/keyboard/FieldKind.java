package org.sclair.keyboard;

/** How to write in a field. */
final class FieldKind {
  // Those of android.text.InputType, which a plain JVM lacks.
  private static final int TYPE_NULL = 0x0, TYPE_CLASS_TEXT = 0x1, TYPE_CLASS_NUMBER = 0x2,
      TYPE_MASK_CLASS = 0xf, TYPE_MASK_VARIATION = 0xff0, TYPE_NUMBER_VARIATION_PASSWORD = 0x10,
      TYPE_TEXT_VARIATION_URI = 0x10, TYPE_TEXT_VARIATION_EMAIL_ADDRESS = 0x20,
      TYPE_TEXT_VARIATION_PASSWORD = 0x80, TYPE_TEXT_VARIATION_VISIBLE_PASSWORD = 0x90,
      TYPE_TEXT_VARIATION_WEB_EMAIL_ADDRESS = 0xd0, TYPE_TEXT_VARIATION_WEB_PASSWORD = 0xe0,
      TYPE_TEXT_FLAG_NO_SUGGESTIONS = 0x80000;

  /** EditorInfo.IME_FLAG_NO_PERSONALIZED_LEARNING, which came with API 26. */
  private static final int NO_LEARNING = 0x1000000;

  final boolean digits, secret, words, suggests, learns;

  /** From the fields of an EditorInfo. */
  FieldKind(int inputType, int imeOptions) {
    int type = inputType & TYPE_MASK_CLASS;
    int variation = inputType & TYPE_MASK_VARIATION;
    boolean text = type == TYPE_CLASS_TEXT;
    digits = !text && type != TYPE_NULL;
    secret = text
        ? variation == TYPE_TEXT_VARIATION_PASSWORD
            || variation == TYPE_TEXT_VARIATION_VISIBLE_PASSWORD
            || variation == TYPE_TEXT_VARIATION_WEB_PASSWORD
        : type == TYPE_CLASS_NUMBER
            && variation == TYPE_NUMBER_VARIATION_PASSWORD;
    boolean address = variation == TYPE_TEXT_VARIATION_URI
        || variation == TYPE_TEXT_VARIATION_EMAIL_ADDRESS
        || variation == TYPE_TEXT_VARIATION_WEB_EMAIL_ADDRESS;
    words = text && !secret && !address;
    suggests = words && (inputType & TYPE_TEXT_FLAG_NO_SUGGESTIONS) == 0;
    learns = suggests && (imeOptions & NO_LEARNING) == 0;
  }
}
