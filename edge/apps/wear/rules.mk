JDK := $(dir $(realpath $(shell command -v javac)))..
JNI := -isystem $(JDK)/include -isystem $(JDK)/include/linux
WEAR := $(CORE) wear/jni/core.c $(BUILD)/wear-networks.c
LOGIC := $(wildcard wear/logic/org/sclair/keyboard/*.java)
SHELL_CLASSES := $(wildcard wear/shell/org/sclair/keyboard/*.java)
RESOURCES := wear/AndroidManifest.xml $(wildcard wear/res/*/*)
ANDROID := $(TOOLS)/usr/share/java/com.android.android-23.jar
AAPT := aapt package -f -M wear/AndroidManifest.xml -S wear/res \
	-I /usr/share/android-framework-res/framework-res.apk
APK := $(BUILD)/apk

# For each ABI: Android's target, and the Debian one with the same calling convention.
target.arm64-v8a := aarch64-linux-android30
debian.arm64-v8a := aarch64-linux-gnu
target.armeabi-v7a := armv7a-linux-androideabi30
debian.armeabi-v7a := arm-linux-gnueabi

# There is no NDK here. newlib lends its headers and libgcc its division, and nothing is imported.
$(APK)/lib/%/libsclair.so: $(WEAR) wear/jni/libc.c $(HEADERS) $(TOOLS)/ready
	mkdir -p $(@D)
	clang --target=$(target.$*) $(STRICT) $(JNI) -nostdlibinc -isystem /usr/include/newlib \
		-O2 -meabi gnu -fno-math-errno -fno-builtin-memmove -fno-builtin-memcpy -fno-builtin-memset \
		-fPIC -fvisibility=hidden -shared -nostdlib -fuse-ld=lld -s \
		-Wl,-soname,libsclair.so,--no-undefined,--exclude-libs,ALL,-z,max-page-size=16384 \
		$(filter %.c, $^) $(wildcard /usr/lib/gcc-cross/$(debian.$*)/12/libgcc.a) -o $@

$(BUILD)/natives-%: check/natives.c $(APK)/lib/%/libsclair.so
	clang --target=$(debian.$*) $(STRICT) $(JNI) -fuse-ld=lld $^ -Wl,-rpath,$(APK)/lib/$* -o $@

# dx is too old for lambdas and for newer class files.
$(APK)/classes.dex: $(LOGIC) $(SHELL_CLASSES) $(RESOURCES) $(TOOLS)/ready
	rm -rf $(BUILD)/dex && mkdir -p $(BUILD)/dex $(@D)
	$(AAPT) -J $(BUILD)/dex
	javac -encoding UTF-8 -Xlint:all -Werror -source 8 -target 8 -bootclasspath $(ANDROID) \
		-d $(BUILD)/dex $(LOGIC) $(SHELL_CLASSES) $(BUILD)/dex/R.java
	java -cp $(TOOLS)/usr/share/java/com.android.dx.jar com.android.dx.command.Main --dex \
		--min-sdk-version=26 --output=$@ $(BUILD)/dex

$(KEYSTORE):
	keytool -genkeypair -keystore $@ -storepass:env KEYSTORE_PASSWORD -alias sclair -keyalg RSA \
		-keysize 2048 -validity 10000 -dname CN=sclair

$(BUILD)/sclair.apk: $(APK)/classes.dex $(APK)/lib/arm64-v8a/libsclair.so \
		$(APK)/lib/armeabi-v7a/libsclair.so $(ROOT)/exported/english.LICENSE | $(KEYSTORE)
	mkdir -p $(APK)/assets && cp $(filter $(ROOT)/exported/%, $^) $(APK)/assets
	cp $(BUILD)/wear-networks.lexicon $(APK)/assets/english.lexicon
	$(AAPT) -0 arsc -F $(BUILD)/unaligned.apk $(APK)
	zipalign -f 4 $(BUILD)/unaligned.apk $@
	apksigner sign --ks $(KEYSTORE) --ks-pass env:KEYSTORE_PASSWORD --v4-signing-enabled false $@

$(BUILD)/checked/core.o: STRICT += $(JNI)

$(BUILD)/jvm/libsclair.so: $(call checked, $(WEAR))
	mkdir -p $(@D)
	$(CC) $(SANITIZE) -shared $^ -lm -o $@

$(BUILD)/jvm/ready: $(LOGIC) check/FakeWatch.java $(BUILD)/jvm/libsclair.so
	javac -encoding UTF-8 -Xlint:all -Werror -d $(@D) $(filter %.java, $^)
	touch $@
