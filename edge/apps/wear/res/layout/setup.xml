<?xml version="1.0" encoding="utf-8"?>
<ScrollView xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent" android:layout_height="match_parent"
    android:focusableInTouchMode="true" android:descendantFocusability="beforeDescendants">
  <requestFocus />
  <LinearLayout android:layout_width="match_parent" android:layout_height="wrap_content"
      android:orientation="vertical" android:paddingStart="24dp" android:paddingEnd="24dp"
      android:paddingTop="40dp" android:paddingBottom="56dp">
    <TextView style="@style/Item" android:text="@string/turning_on" />
    <Button android:id="@+id/enable" style="@style/Item" android:text="@string/enable" />
    <Button android:id="@+id/choose" style="@style/Item" android:text="@string/choose" />
    <TextView style="@style/Item" android:text="@string/writing" />
    <EditText style="@style/Item" android:hint="@string/try_it" android:inputType="text" />
    <Button android:id="@+id/forget_axes" style="@style/Item" android:text="@string/forget_axes" />
    <Button android:id="@+id/forget_words" style="@style/Item" android:text="@string/forget_words" />
    <TextView style="@style/Item" android:text="@string/tested" />
  </LinearLayout>
</ScrollView>
