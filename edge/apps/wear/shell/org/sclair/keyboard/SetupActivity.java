package org.sclair.keyboard;

import android.app.Activity;
import android.content.ActivityNotFoundException;
import android.content.Context;
import android.content.Intent;
import android.content.SharedPreferences;
import android.os.Bundle;
import android.provider.Settings;
import android.view.View;
import android.view.inputmethod.InputMethodManager;
import android.widget.Toast;

/** The first screen: how to turn the keyboard on and how to write, and a field to try it in. */
public final class SetupActivity extends Activity implements View.OnClickListener {
  /** The name has the version of what is stored. */
  static SharedPreferences preferences(Context context) {
    return context.getSharedPreferences("keyboard-1", MODE_PRIVATE);
  }

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    setContentView(R.layout.setup);
    for (int id : new int[] {R.id.enable, R.id.choose, R.id.forget_axes, R.id.forget_words})
      findViewById(id).setOnClickListener(this);
  }

  @Override
  public void onClick(View view) {
    int id = view.getId();
    if (id == R.id.enable) {
      try {
        startActivity(new Intent(Settings.ACTION_INPUT_METHOD_SETTINGS));
      } catch (ActivityNotFoundException error) {
        Toast.makeText(this, R.string.no_settings, Toast.LENGTH_LONG).show();
      }
    } else if (id == R.id.choose) {
      getSystemService(InputMethodManager.class).showInputMethodPicker();
    } else {
      String name = id == R.id.forget_axes ? Keyboard.AXES : Keyboard.WORDS;
      preferences(this).edit().remove(name).apply();
      Toast.makeText(this, R.string.forgotten, Toast.LENGTH_SHORT).show();
    }
  }
}
