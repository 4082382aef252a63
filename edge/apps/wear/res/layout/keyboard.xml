<?xml version="1.0" encoding="utf-8"?>
<!-- Five rows. The widest lie across the middle of a round screen, and the outer ones are inset. -->
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:orientation="vertical" android:background="#000000"
    android:paddingTop="14dp" android:paddingBottom="14dp">
  <TextView android:id="@+id/text" style="@style/Line" android:textColor="#BBBBBB"
      android:paddingStart="40dp" android:paddingEnd="40dp" />
  <TextView android:id="@+id/word" style="@style/Line" android:textSize="22sp"
      android:textColorHint="#888888" android:paddingStart="14dp" android:paddingEnd="14dp" />
  <LinearLayout style="@style/Line" android:paddingStart="4dp" android:paddingEnd="4dp">
    <TextView android:id="@+id/second" style="@style/Key" />
    <TextView android:id="@+id/first" style="@style/Key" />
    <TextView android:id="@+id/third" style="@style/Key" />
  </LinearLayout>
  <LinearLayout style="@style/Line" android:paddingStart="16dp" android:paddingEnd="16dp">
    <TextView android:id="@+id/mode" style="@style/Key" />
    <TextView android:id="@+id/pause" style="@style/Key" />
    <TextView android:id="@+id/delete" style="@style/Key" android:text="@string/delete" />
  </LinearLayout>
  <LinearLayout style="@style/Line" android:paddingStart="44dp" android:paddingEnd="44dp">
    <TextView android:id="@+id/close" style="@style/Key" android:text="@string/close" />
    <TextView android:id="@+id/enter" style="@style/Key" android:text="@string/enter" />
  </LinearLayout>
</LinearLayout>
