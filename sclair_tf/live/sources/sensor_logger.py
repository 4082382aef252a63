"""Sensor Logger's HTTP push: {messageId, sessionId, deviceId, payload: [{name, time, values}]}."""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from sclair_edge import SclairError
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.readers.columns import squeeze
from sclair_edge.readers.sensor_logger import Settings, sign_without_settings
from sclair_tf.live.session import Session
from sclair_tf.live.sources.merging import Merger
from sclair_tf.live.sources.ordering import Reorder
from sclair_tf.live.timeline import Source, sound_rows

_MOST_RECORDINGS = 4
_GRACE = 5  # messages in which the sensors must show up
_LACKING = "Turn on Wrist Motion, or Accelerometer, Gravity and Gyroscope, in Sensor Logger."

Sensors = dict[str, np.ndarray]


class _Recipe(NamedTuple):
    """`accelerations` add up to the acceleration with gravity; the last of them has the gravity."""

    device: str
    accelerations: tuple[str, ...]
    gyroscope: str


_WRIST_PARTS = ("acceleration", "gravity", "rotationRate")
# The first whose sensors are all there is used.
_RECIPES = (
    _Recipe(
        "watch", ("wristmotion acceleration", "wristmotion gravity"), "wristmotion rotationRate"
    ),
    *(
        _Recipe(device, tuple(prefix + name for name in accelerations), prefix + gyroscope)
        for device, prefix in (("watch", "watch"), ("phone", ""))
        for gyroscope in ("gyroscope", "gyroscopeuncalibrated")
        for accelerations in (
            ("totalacceleration",),
            ("accelerometer", "gravity"),
            ("accelerometeruncalibrated",),
        )
    ),
)
_WANTED = {name for recipe in _RECIPES for name in (*recipe.accelerations, recipe.gyroscope)}


class SensorsLacking(SclairError):
    """The app is pushing, but not what recognition needs."""


class Pushes:
    """sign: "android" or "apple" if the user has said which."""

    def __init__(self, session: Session, sign: str | None = None) -> None:
        self._session, self._sign = session, sign
        self._recordings: dict[tuple[str, str], _PushedRecording] = {}

    def receive(self, message: dict[str, Any], user_agent: str = "") -> bool:
        """False if another device has the stream."""
        payload, number = message.get("payload"), message.get("messageId")
        if not isinstance(payload, list):
            raise SclairError("the message has no payload list; send Sensor Logger's JSON")
        sensors = _sensors(payload)
        key = (str(message.get("deviceId"))[:100], str(message.get("sessionId"))[:100])
        if not sensors and key not in self._recordings:
            return True  # the app's test button, or a sensor that we have no use for
        recording = self._recordings.pop(key, None) or _PushedRecording(*key, self._sign)
        self._recordings[key] = recording
        if len(self._recordings) > _MOST_RECORDINGS:
            del self._recordings[next(iter(self._recordings))]
        # Only Android reports an accuracy; the other two are the systems' own HTTP clients.
        if "okhttp" in user_agent or any(
            isinstance(at, dict) and "accuracy" in at for at in payload
        ):
            recording.platform = "android"
        elif "CFNetwork" in user_agent:
            recording.platform = "ios"

        now = self._session.clock()
        if type(number) is not int:
            due = [sensors]
        elif recording.order.is_late(number):
            due = [sensors] if recording.has_news(sensors) else []
        else:
            recording.order.hold(number, sensors, now)
            due = recording.order.due(now)
        taken = self._deliver(recording, due or [{}])
        if recording.recipe is None and recording.messages >= _GRACE:
            self._session.notice = _LACKING
            raise SensorsLacking(_LACKING)
        return taken

    def tick(self) -> None:
        for recording in self._recordings.values():
            self._deliver(recording, recording.order.due(self._session.clock()))

    def _deliver(self, recording: "_PushedRecording", messages: list[Sensors]) -> bool:
        taken = True
        for sensors in messages:
            rows = recording.rows(sensors)
            taken = self._session.feed(recording.source, rows)
        return taken


class _PushedRecording:
    def __init__(self, device: str, session: str, sign: str | None) -> None:
        self._session, self._given_sign = session, sign
        self.source = Source("", f"push {device}", "")
        self.order: Reorder[Sensors] = Reorder()
        self.recipe: _Recipe | None = None
        self.platform: str | None = None
        self.messages = 0
        self._merger = Merger()
        self._latest: dict[str, float] = {}
        self._in_g: dict[str, bool] = {}

    def has_news(self, sensors: Sensors) -> bool:
        return any(rows[-1, 0] > self._latest.get(name, -np.inf) for name, rows in sensors.items())

    def rows(self, sensors: Sensors) -> np.ndarray:
        self.messages += bool(sensors)
        for name, rows in sensors.items():
            self._merger.add(name, rows)
            self._latest[name] = rows[-1, 0]
            if name.endswith((" gravity", "accelerometeruncalibrated")) and name not in self._in_g:
                self._in_g[name] = bool(
                    np.median(np.linalg.norm(rows[:, 1:], axis=1)) < GRAVITY / 2
                )
        # Sensors are never forgotten, so a watch that drops out is not replaced by its phone.
        seen = self._latest.keys()
        self.recipe = next(
            (at for at in _RECIPES if {*at.accelerations, at.gyroscope} <= seen), None
        )
        if self.recipe is None:
            return np.empty((0, 7))
        sensor, device = self.recipe.accelerations[-1], self.recipe.device
        sign, remark = self._sign(sensor)
        rows = self._merger.merge(self.recipe.accelerations, self.recipe.gyroscope)
        rows[:, 1:4] *= (GRAVITY if self._in_g.get(sensor) else 1) * (-1 if sign == "apple" else 1)
        key = f"{self.source.device} {self._session} {device}"
        self.source = Source(key, self.source.device, f"Sensor Logger, {device}", remark)
        return rows

    def _sign(self, sensor: str) -> tuple[str, str]:
        """A push does not name its platform, but some sensors and their units give it away."""
        if self._given_sign:
            return self._given_sign, ""
        if sensor.startswith("watch"):
            return "android", ""
        for name in (sensor, *self._latest):
            unit = "g" if self._in_g.get(name) else "m/s2"
            tells = name in self._in_g or name == "totalacceleration"
            if tells and (sign := sign_without_settings(name.split()[0], unit)):
                return sign, ""
        remarks = {
            "android": "",
            "ios": "Taken for an iPhone with Standardise off. If on, pass --acc-sign android.",
            None: "Taken for Android. For an iPhone with Standardise off, pass --acc-sign apple.",
        }
        return Settings(self.platform or "android").sign, remarks[self.platform]


def _sensors(payload: list[Any]) -> Sensors:
    """Rows of (seconds, x, y, z) for each sensor we can use. Unreadable readings are left out."""
    found = defaultdict(list)
    for reading in payload:
        try:
            name, values = squeeze(reading["name"][:100]), reading["values"]
            time = float(reading["time"]) / 1e9
            if name == "wristmotion":
                parts = {
                    f"{name} {at}": [values[at + axis] for axis in "XYZ"] for at in _WRIST_PARTS
                }
            else:
                parts = {name: [values[axis] for axis in "xyz"]} if name in _WANTED else {}
            for part, vector in parts.items():
                found[part].append([time, *map(float, vector)])
        except (TypeError, KeyError, ValueError, AttributeError, OverflowError):
            continue
    sensors = {name: sound_rows(np.array(rows)) for name, rows in found.items() if rows}
    return {name: rows for name, rows in sensors.items() if len(rows)}
