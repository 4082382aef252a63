<?xml version="1.0" encoding="utf-8"?>
<input-method xmlns:android="http://schemas.android.com/apk/res/android"
    android:settingsActivity="org.sclair.keyboard.SetupActivity">
  <subtype android:label="@string/language" android:imeSubtypeLocale="en_US"
      android:languageTag="en-US" android:imeSubtypeMode="keyboard" />
</input-method>
