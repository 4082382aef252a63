<?xml version="1.0" encoding="utf-8"?>
<resources>
  <string name="name">sclair</string>
  <string name="language">English, written in the air</string>
  <string name="write">Write</string>
  <string name="paused">Paused</string>
  <string name="to_digits">123</string>
  <string name="to_letters">abc</string>
  <string name="delete">Delete</string>
  <string name="enter">Enter</string>
  <string name="close">Close</string>
  <string name="pause">Pause</string>
  <string name="resume">Resume</string>
  <string name="no_sensors">The motion sensors do not answer</string>
  <string name="damaged">English is damaged: reinstall sclair</string>
  <string name="turning_on">sclair is a keyboard that reads letters written in the air. Turn it on, and then choose it.</string>
  <string name="enable">1. Turn it on</string>
  <string name="choose">2. Choose it</string>
  <string name="no_settings">Look for Keyboards in the watch\'s Settings</string>
  <string name="writing">Hold this forearm in front of you and draw letters about a hand high, one on top of the other. Pause briefly between words.\n\nTwist the wrist to delete a word. Swing right and back for Enter, or to take the blue word. Up and back switches to digits, and left and back pauses.\n\nTap the word being written to keep its spelling. Hold 123 for another keyboard.</string>
  <string name="try_it">Try it here</string>
  <string name="forget_axes">I changed wrists</string>
  <string name="forget_words">Forget my words</string>
  <string name="forgotten">Done</string>
  <string name="tested">Built and tested on a JVM; not run on a watch.</string>

  <color name="plain">#FFFFFF</color>
  <color name="accent">#8AB4F8</color>

  <style name="Line">
    <item name="android:layout_width">match_parent</item>
    <item name="android:layout_height">0dp</item>
    <item name="android:layout_weight">1</item>
    <item name="android:gravity">center</item>
    <item name="android:singleLine">true</item>
    <item name="android:ellipsize">start</item>
    <item name="android:textColor">@color/plain</item>
    <item name="android:textSize">14sp</item>
  </style>
  <style name="Key" parent="Line">
    <item name="android:layout_width">0dp</item>
    <item name="android:layout_height">match_parent</item>
  </style>
  <style name="Item">
    <item name="android:layout_width">match_parent</item>
    <item name="android:layout_height">wrap_content</item>
    <item name="android:layout_marginBottom">8dp</item>
    <item name="android:gravity">center</item>
  </style>
</resources>
