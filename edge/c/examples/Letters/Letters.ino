// Prints air-written letters, or with a lexicon words, on an Arduino Nano 33 BLE worn on the wrist.
// This sketch has been neither built with the Arduino tools nor run on a board.
#include <Arduino_LSM9DS1.h> // on a Rev2: Arduino_BMI270_BMM150.h
#include <sclair_micro.h>
#if !SCLAIR_GENERATED
#include <Chirale_TensorFlowLite.h> // or the header of another TFLite Micro library
#endif

static sclair_state state;

static void halt(const char *why) {
    for (;; delay(1000)) Serial.println(why);
}

static void print_word(void *, const sclair_event *event) {
    if (event->kind != SCLAIR_EVENT_WORD) return;
    Serial.print(event->word->listed || !SCLAIR_WORDS ? event->word->choices[0].text : "?");
    Serial.print(" ");
}

void setup() {
    Serial.begin(115200);
    if (!IMU.begin()) halt("The IMU does not answer.");
    if (!sclair_micro_begin()) halt("The model does not start: raise SCLAIR_ARENA_BYTES.");
    if (!sclair_init(&state, SCLAIR_AXES, sclair_micro_invoke, nullptr))
        halt("The axes are no mounting.");
    sclair_set_listener(&state, print_word, nullptr);
#if SCLAIR_FLUENT
    sclair_listen(&state, /* commands */ true, /* digits */ false);
#endif
}

void loop() {
    if (!IMU.accelerationAvailable() || !IMU.gyroscopeAvailable()) return;
    float acc[3], gyro[3];
    IMU.readAcceleration(acc[0], acc[1], acc[2]);
    IMU.readGyroscope(gyro[0], gyro[1], gyro[2]);
    for (int i = 0; i < 3; i++) {
        acc[i] *= 9.80665f;
        gyro[i] *= DEG_TO_RAD;
    }
    // This driver's axes are left-handed. Leave these lines out if SCLAIR_AXES is a mirror image.
    acc[0] = -acc[0];
    gyro[0] = -gyro[0];

    // Samples are missed while the model runs. A product reads them from the IMU's FIFO.
    sclair_letter letters[SCLAIR_MOST_LETTERS];
    int count = sclair_push(&state, micros(), acc, gyro, letters);
    if (count == SCLAIR_MODEL_FAILED) halt("The model failed.");
    for (int i = 0; i < count; i++) {
        if (SCLAIR_DECODES && letters[i].index < SCLAIR_MODEL_LABELS) continue; // comes in a word
        Serial.print(letters[i].label);
        if (letters[i].label[1]) Serial.println(); // a command or a gesture
    }
}
