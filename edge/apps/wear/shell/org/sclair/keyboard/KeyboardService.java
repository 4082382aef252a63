package org.sclair.keyboard;

import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.hardware.Sensor;
import android.hardware.SensorEvent;
import android.hardware.SensorEventListener;
import android.hardware.SensorManager;
import android.inputmethodservice.InputMethodService;
import android.os.SystemClock;
import android.text.InputType;
import android.text.TextUtils;
import android.util.Log;
import android.view.HapticFeedbackConstants;
import android.view.KeyEvent;
import android.view.View;
import android.view.inputmethod.EditorInfo;
import android.view.inputmethod.InputConnection;
import android.view.inputmethod.InputMethodManager;
import android.widget.TextView;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;

/** The input method. It passes calls between Android and a Keyboard, all on the main thread. */
public final class KeyboardService extends InputMethodService
    implements Watch, SensorEventListener, View.OnClickListener, View.OnLongClickListener {
  private static final int SAMPLE_US = 10_000;
  private static final int[] COMPLETIONS = {R.id.first, R.id.second, R.id.third};
  private static final int[] BUTTONS = {
    R.id.word, R.id.mode, R.id.delete, R.id.enter, R.id.pause, R.id.close
  };

  private final BroadcastReceiver screenOff = new BroadcastReceiver() {
    @Override
    public void onReceive(Context context, Intent intent) {
      if (keyboard != null) hide();
    }
  };

  private SensorManager sensors;
  private View screen;
  private Keyboard keyboard; // null unless a field is open
  private int inputType, imeOptions; // of that field
  private boolean loaded;

  @Override
  public void onCreate() {
    super.onCreate();
    sensors = getSystemService(SensorManager.class);
    registerReceiver(screenOff, new IntentFilter(Intent.ACTION_SCREEN_OFF));
    try (InputStream english = getAssets().open("english.lexicon")) {
      Core.load(english);
      loaded = true;
    } catch (IOException error) {
      Log.e("sclair", "English could not be read", error);
    }
  }

  /** Our view fills the screen and shows the text itself, so it needs no extract view. */
  @Override
  public boolean onEvaluateFullscreenMode() {
    return false;
  }

  /** We cover the app, and do not squeeze it to no height. */
  @Override
  public void onComputeInsets(Insets insets) {
    super.onComputeInsets(insets);
    insets.contentTopInsets = getWindow().getWindow().getDecorView().getHeight();
  }

  @Override
  public View onCreateInputView() {
    screen = getLayoutInflater().inflate(R.layout.keyboard, null);
    screen.setMinimumHeight(getResources().getDisplayMetrics().heightPixels);
    for (int id : COMPLETIONS) screen.findViewById(id).setOnClickListener(this);
    for (int id : BUTTONS) screen.findViewById(id).setOnClickListener(this);
    screen.findViewById(R.id.mode).setOnLongClickListener(this);
    return screen;
  }

  /** An app that restarts its input gets no onFinishInputView, and may have changed its text. */
  @Override
  public void onStartInputView(EditorInfo field, boolean restarting) {
    InputConnection connection = getCurrentInputConnection();
    boolean selected = connection != null && !TextUtils.isEmpty(connection.getSelectedText(0));
    boolean same = restarting && field.inputType == inputType && field.imeOptions == imeOptions;
    if (same && keyboard != null) {
      keyboard.onRestart(selected);
      return;
    }
    stop(false);
    inputType = field.inputType;
    imeOptions = field.imeOptions;
    if (!loaded || !listen(Sensor.TYPE_ACCELEROMETER) || !listen(Sensor.TYPE_GYROSCOPE)) {
      sensors.unregisterListener(this);
      show("", "", Collections.<String>emptyList(), false, false, true);
      label(R.id.text).setText(loaded ? R.string.no_sensors : R.string.damaged);
      return;
    }
    keyboard = new Keyboard(this, new FieldKind(inputType, imeOptions), selected);
  }

  @Override
  public void onFinishInputView(boolean finishingInput) {
    stop(true);
    super.onFinishInputView(finishingInput);
  }

  /** After a change of configuration the window may go with no onFinishInputView. */
  @Override
  public void onWindowHidden() {
    stop(true);
  }

  @Override
  public void onDestroy() {
    super.onDestroy();
    unregisterReceiver(screenOff);
    stop(false);
  }

  private boolean listen(int type) {
    Sensor sensor = sensors.getDefaultSensor(type);
    return sensor != null && sensors.registerListener(this, sensor, SAMPLE_US);
  }

  private void stop(boolean connected) {
    sensors.unregisterListener(this);
    if (keyboard == null) return;
    Keyboard closing = keyboard;
    keyboard = null;
    closing.close(connected);
    screen.setKeepScreenOn(false);
  }

  @Override
  public void onUpdateSelection(
      int oldStart, int oldEnd, int start, int end, int composingStart, int composingEnd) {
    super.onUpdateSelection(oldStart, oldEnd, start, end, composingStart, composingEnd);
    if (keyboard != null) keyboard.onSelection(start != end, composingStart >= 0);
  }

  @Override
  public void onSensorChanged(SensorEvent event) {
    boolean gyroscope = event.sensor.getType() == Sensor.TYPE_GYROSCOPE;
    if (keyboard != null) keyboard.onSample(gyroscope, event.timestamp, event.values);
  }

  @Override
  public void onAccuracyChanged(Sensor sensor, int accuracy) {}

  @Override
  public void onClick(View view) {
    int id = view.getId();
    if (keyboard == null || id == R.id.close) hide();
    else if (id == R.id.word) keyboard.keepAsRead();
    else if (id == R.id.mode) keyboard.obey(Core.Command.DIGITS);
    else if (id == R.id.delete) keyboard.obey(Core.Command.DELETE);
    else if (id == R.id.enter) keyboard.obey(Core.Command.ENTER);
    else if (id == R.id.pause) keyboard.obey(Core.Command.PAUSE);
    else keyboard.complete(id == R.id.first ? 0 : id == R.id.second ? 1 : 2);
  }

  /** Symbols and capitals need another keyboard. */
  @Override
  public boolean onLongClick(View view) {
    getSystemService(InputMethodManager.class).showInputMethodPicker();
    return true;
  }

  @Override
  public void hide() {
    requestHideSelf(0);
  }

  @Override
  public String textBeforeCaret(int length) {
    if (inputType == InputType.TYPE_NULL) return null; // it takes only keys
    InputConnection connection = getCurrentInputConnection();
    CharSequence text = connection == null ? null : connection.getTextBeforeCursor(length, 0);
    return text == null ? null : text.toString();
  }

  @Override
  public void commit(String text) {
    InputConnection connection = getCurrentInputConnection();
    if (connection != null) connection.commitText(text, 1);
  }

  @Override
  public void compose(String text) {
    InputConnection connection = getCurrentInputConnection();
    if (connection != null) connection.setComposingText(text, 1);
  }

  @Override
  public void endComposing() {
    InputConnection connection = getCurrentInputConnection();
    if (connection != null) connection.finishComposingText();
  }

  @Override
  public void erase(int length) {
    InputConnection connection = getCurrentInputConnection();
    if (inputType == InputType.TYPE_NULL)
      for (int i = 0; i < length; i++) sendDownUpKeyEvents(KeyEvent.KEYCODE_DEL);
    else if (connection != null) connection.deleteSurroundingText(length, 0);
  }

  @Override
  public void batch(boolean begins) {
    InputConnection connection = getCurrentInputConnection();
    if (connection == null) return;
    if (begins) connection.beginBatchEdit();
    else connection.endBatchEdit();
  }

  @Override
  public void enter() {
    EditorInfo field = getCurrentInputEditorInfo();
    InputConnection connection = getCurrentInputConnection();
    if (field == null || connection == null) return;
    if (field.actionLabel != null && field.actionId != 0)
      connection.performEditorAction(field.actionId);
    else if (inputType == InputType.TYPE_NULL || !sendDefaultEditorAction(false))
      sendDownUpKeyEvents(KeyEvent.KEYCODE_ENTER);
  }

  @Override
  public void show(String text, String word, List<String> completions, boolean highlighted,
      boolean digits, boolean paused) {
    label(R.id.text).setText(text);
    label(R.id.word).setText(word);
    label(R.id.word).setHint(paused ? R.string.paused : R.string.write);
    for (int i = 0; i < COMPLETIONS.length; i++)
      label(COMPLETIONS[i]).setText(i < completions.size() ? completions.get(i) : "");
    label(R.id.first).setTextColor(getColor(highlighted ? R.color.accent : R.color.plain));
    label(R.id.mode).setText(digits ? R.string.to_letters : R.string.to_digits);
    label(R.id.pause).setText(paused ? R.string.resume : R.string.pause);
    screen.setKeepScreenOn(!paused);
  }

  private TextView label(int id) {
    return (TextView) screen.findViewById(id);
  }

  @Override
  public long tick() {
    long nowNs = SystemClock.elapsedRealtimeNanos();
    boolean felt = screen.performHapticFeedback(HapticFeedbackConstants.KEYBOARD_TAP);
    return felt ? nowNs : Long.MIN_VALUE;
  }

  @Override
  public String stored(String name) {
    return SetupActivity.preferences(this).getString(name, "");
  }

  @Override
  public void store(String name, String value) {
    SetupActivity.preferences(this).edit().putString(name, value).apply();
  }
}
