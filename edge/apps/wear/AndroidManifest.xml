<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android"
    package="org.sclair.keyboard" android:versionCode="1" android:versionName="1">
  <uses-sdk android:minSdkVersion="30" android:targetSdkVersion="34" />
  <uses-feature android:name="android.hardware.type.watch" />
  <uses-feature android:name="android.hardware.sensor.accelerometer" />
  <uses-feature android:name="android.hardware.sensor.gyroscope" />

  <application android:label="@string/name" android:icon="@drawable/icon"
      android:allowBackup="false" android:extractNativeLibs="true"
      android:theme="@android:style/Theme.DeviceDefault">
    <meta-data android:name="com.google.android.wearable.standalone" android:value="true" />

    <service android:name=".KeyboardService" android:label="@string/name" android:exported="true"
        android:permission="android.permission.BIND_INPUT_METHOD">
      <intent-filter>
        <action android:name="android.view.InputMethod" />
      </intent-filter>
      <meta-data android:name="android.view.im" android:resource="@xml/method" />
    </service>

    <activity android:name=".SetupActivity" android:exported="true"
        android:windowSoftInputMode="stateHidden">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>
  </application>
</manifest>
