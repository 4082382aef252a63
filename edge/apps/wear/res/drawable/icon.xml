<?xml version="1.0" encoding="utf-8"?>
<!-- The stroke of an A, on a dark disc. -->
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="48dp" android:height="48dp" android:viewportWidth="48" android:viewportHeight="48">
  <path android:fillColor="#202124" android:pathData="M0,24a24,24 0 1 0 48,0a24,24 0 1 0 -48,0z" />
  <path android:strokeColor="#8AB4F8" android:strokeWidth="3" android:strokeLineCap="round"
      android:strokeLineJoin="round" android:pathData="M15,35L24,12L33,35M18,28L30,28" />
</vector>
