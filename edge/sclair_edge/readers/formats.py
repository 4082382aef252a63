"""The formats, as data. Patterns match the stems of `columns.Column`.

Columns named only x, y and z take their file's name as their stem.

Checked against real exports: Sensor Logger on phones and Apple Watch, and one each of phyphox,
SensorLog on iPhone, Physics Toolbox, MetaWear and Arduino. Sensor Logger's units and signs follow
UNITS.md, COORDINATES.md and CROSSPLATFORM.md of tszheichoi/awesome-sensor-logger. Other names come
from public code that reads or writes the format, not from its vendor's manual.
"""

from dataclasses import dataclass, replace

# The roles of a sensor's three columns. ACC includes gravity and LINEAR does not.
ACC, LINEAR, GRAVITY_ONLY, GYRO = "accelerometer", "linear acceleration", "gravity", "gyroscope"

_DERIVED = r"(?!.*(bias|drift|offset|std|var|mean|jerk|world|earth|angularacc))"
_RAW = r"(?!.*(raw|uncal))"
_ANY_SENSORS = (
    (ACC, r".*acc.*(incl(uding)?|with)g(ravity)?"),
    (LINEAR, r".*((lin(ear)?|user|free|body)acc|acc.*(lin|user|withoutg|nog)).*"),
    (ACC, rf"a|ac|gf|gforce|{_DERIVED}{_RAW}.*acc(?!ur).*"),
    (ACC, rf"{_DERIVED}.*acc(?!ur).*"),
    (GRAVITY_ONLY, r".*grav.*"),
    (GYRO, rf"g|gy|w|omega|{_DERIVED}{_RAW}.*(gyr|rot(ation)?rate|ang(ular)?(vel|rate|speed)).*"),
    (GYRO, rf"{_DERIVED}.*gyr.*"),
)
_ARRIVAL = r"(?!serialmonitor|date$|.*(arriv|recei|recv|host|system|server|bag|logg|^pc))"
# A sensor's own stamp comes first, and the time at which it arrived last.
_ANY_CLOCKS = (
    r".*(header|sensor|device|sample|event|imu).*|uptime|",
    r"(time(stamp)?|t|ts)",
    rf"{_ARRIVAL}.*(epoc|stamp).*",
    rf"{_ARRIVAL}.*",
    r".*",
)


@dataclass(frozen=True, eq=False)
class Format:
    """One way of saving a recording.

    marks: patterns that each match some column's stem, or "title" and the lines above them.
    sensors: (role, pattern), the preferred first.
    clocks: patterns for the time column, the preferred first.
    acc_units, gyro_unit, time_unit: what the app writes when the header does not say.
    sign: "android", "apple", or None when it depends on the device.
    held: whether a sensor's last value is repeated in the rows that other sensors cause.
    """

    name: str
    marks: tuple[str, ...]
    sensors: tuple[tuple[str, str], ...] = _ANY_SENSORS
    clocks: tuple[str, ...] = _ANY_CLOCKS
    acc_units: tuple[str, ...] = ()
    gyro_unit: str | None = None
    time_unit: str | None = None
    sign: str | None = "android"
    held: bool = False


SENSOR_LOGGER_WATCH = Format(
    "Sensor Logger, watch",
    marks=("secondselapsed", "(wristmotion)?rotationrate", "(wristmotion)?gravity"),
    sensors=(
        (LINEAR, "(wristmotion)?acceleration"),
        (GRAVITY_ONLY, "(wristmotion)?gravity"),
        (GYRO, "(wristmotion)?rotationrate"),
    ),
    clocks=("secondselapsed",),
    acc_units=("g", "m/s2"),
    gyro_unit="rad/s",
    time_unit="s",
    sign=None,
)


def _sensor_logger_files(device: str, prefix: str) -> Format:
    """A file for each sensor, named for it. Its Accelerometer has no gravity."""
    sensors = (
        (ACC, "totalacceleration"),
        (LINEAR, "accelerometer"),
        (GRAVITY_ONLY, "gravity"),
        (ACC, "accelerometeruncalibrated"),
        (GYRO, "gyroscope"),
        (GYRO, "gyroscopeuncalibrated"),
    )
    patterns = tuple((role, rf"{prefix}{name}\d*") for role, name in sensors)
    return replace(
        SENSOR_LOGGER_WATCH,
        name=f"Sensor Logger, {device}",
        marks=("secondselapsed", "|".join(pattern for _, pattern in patterns)),
        sensors=patterns,
    )


SENSOR_LOGGER = (
    SENSOR_LOGGER_WATCH,
    _sensor_logger_files("Wear OS watch", "watch"),
    _sensor_logger_files("phone", ".*"),
)
SENSORLOG = Format(
    "SensorLog",
    marks=("accelerometeracceleration|motionuseracceleration|gyrorotation|motionrotationrate",),
    sensors=(
        (ACC, "accelerometeracceleration"),
        (LINEAR, "motionuseracceleration"),
        (GRAVITY_ONLY, "motiongravity"),
        (GYRO, "motionrotationrate"),
        (GYRO, "gyrorotation"),
    ),
    clocks=("loggingtime", ".*"),
    acc_units=("g",),
    gyro_unit="rad/s",
    time_unit="s",
    sign="apple",
)
CORE_MOTION = Format(
    "Core Motion table",
    marks=("useracceleration", "gravity", "rotationrate"),
    acc_units=("g",),
    gyro_unit="rad/s",
    sign="apple",
)
PHYSICS_TOOLBOX = Format(
    "Physics Toolbox",
    marks=("gf",),
    sensors=((ACC, "gf"), (GYRO, "w")),
    acc_units=("g",),
    gyro_unit="rad/s",
    time_unit="s",
    held=True,
)
# Each file's `elapsed` starts at its own first sample, so only the epoch lines two files up.
METAWEAR = Format("MetaWear", marks=("epoch?", "elapsed"), clocks=("epoch?",))
EDGE_IMPULSE = Format("Edge Impulse", marks=("timefromintervalms",))
MOVESENSE = Format("Movesense", marks=("timefrompackets",), acc_units=("m/s2",), gyro_unit="deg/s")
_ACTIGRAPH = Format("ActiGraph", marks=("title.*actigraph.*",), acc_units=("g",), gyro_unit="deg/s")
PLAIN = Format(
    "plain CSV", marks=("time", "a", "g"), acc_units=("m/s2",), gyro_unit="rad/s", time_unit="s"
)
SERIAL = Format("Arduino serial log", marks=("a", "g"))
PHYPHOX = Format(
    "phyphox",
    marks=("time", "(linear)?acceler(ation|ometer)|gyroscope|gravity|rawdata"),
)
GENERIC = Format("generic table", marks=())

# The first that fits is used, so a watch comes before the phone that it was paired with.
FORMATS = (
    *SENSOR_LOGGER,
    SENSORLOG,
    CORE_MOTION,
    PHYSICS_TOOLBOX,
    METAWEAR,
    EDGE_IMPULSE,
    MOVESENSE,
    _ACTIGRAPH,
    PLAIN,
    SERIAL,
    PHYPHOX,
    GENERIC,
)
