"""Re-save a Recording as each logging app would. Written from the apps' side, with no reader code.

`WRITERS[name](recording, folder)` returns the path to read; `options` has the keywords it needs.
"""

import csv
import gzip
import json
import zipfile
from datetime import datetime, timedelta, timezone

import numpy as np
import openpyxl
import xlwt

from sclair_edge import Recording
from sclair_tf.simulation.writer import simulate

G = 9.80665
EPOCH = 1_719_100_790.25  # ten seconds before midnight, UTC
RATE = 100
HELLO = simulate("HELLO", rate=50).recording


def motion(seconds=4.0, rate=RATE, vigour=1.0, seed=0, time=None):
    """A synthetic wrist that rolls and pitches under gravity; every channel is different."""
    time = np.arange(round(seconds * rate)) / rate if time is None else time
    rng = np.random.default_rng(seed)
    speed, phase = rng.uniform(4, 9, (5, 1)), rng.uniform(0, 6, (5, 1))
    wave, slope = np.sin(speed * time + phase), speed * np.cos(speed * time + phase)
    roll, pitch = 0.4 * vigour * wave[0] + 0.3, 0.3 * vigour * wave[1] + 0.7
    up = [-np.sin(pitch), np.sin(roll) * np.cos(pitch), np.cos(roll) * np.cos(pitch)]
    nod = 0.3 * vigour * slope[1]
    gyro = [0.4 * vigour * slope[0], nod * np.cos(roll), -nod * np.sin(roll)]
    return Recording(time, (G * np.array(up) + 2 * vigour * wave[2:]).T, np.array(gyro).T)


def assert_same(got, want, acc=1e-3, gyro=1e-3):
    assert got.duration > want.duration - 0.05
    for name, tolerance in (("acc", acc), ("gyro", gyro)):
        truth = [np.interp(got.time, want.time, axis) for axis in getattr(want, name).T]
        np.testing.assert_allclose(getattr(got, name), np.transpose(truth), atol=tolerance, rtol=0)


def text(header, *columns, sep=",", number="{:.6f}"):
    cells = []
    for column in columns:
        if isinstance(column, list):
            cells.append(column)
        else:
            cells += [map(number.format, one) for one in np.atleast_2d(column.T).tolist()]
    rows = [sep.join(row) for row in zip(*cells, strict=True)]
    return "\n".join([header.replace(",", sep), *rows] if header else rows) + "\n"


def save(path, content, encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode(encoding))
    return path


def zipped(folder, inside=""):
    path = folder.with_name(folder.name + ".zip")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(folder.rglob("*.*")):
            archive.write(file, inside + file.relative_to(folder).as_posix())
        archive.writestr("__MACOSX/._Gyroscope.csv", b"\0\5\26\7")
    return path


def clock_text(time, form, hours=0):
    start = datetime.fromtimestamp(EPOCH, timezone(timedelta(hours=hours)))
    return [(start + timedelta(seconds=seconds)).strftime(form) for seconds in time.tolist()]


def xyz(form):
    return ",".join(form.format(axis, axis.upper()) for axis in "xyz")


def plain_text(r):
    return text("time,ax,ay,az,gx,gy,gz", r.time, r.acc, r.gyro)


def _split_gravity(r):
    down = r.acc + np.array([0.5, -1, 1.5])
    gravity = G * down / np.linalg.norm(down, axis=1, keepdims=True)
    return r.acc - gravity, gravity


def _logger_clock(r):
    return [str(round((EPOCH + t) * 1e6) * 1000) for t in r.time.tolist()], r.time + 0.07


def _logger_files(r, folder, platform, standardised, **sensors):
    for name, values in sensors.items():
        content = text("time,seconds_elapsed,z,y,x", *_logger_clock(r), values[:, ::-1])
        save(folder / f"{name}.csv", content)
    save(folder / "Annotation.csv", "")
    header = "version,device name,platform,sensors,sampleRateMs,standardisation"
    row = f"3,Phone,{platform},{'|'.join(sensors)},10|10,{str(standardised).lower()}"
    save(folder / "Metadata.csv", f"{header}\n{row}")
    return folder


def logger_android(r, folder):
    linear, gravity = _split_gravity(r)
    sensors = {"Accelerometer": linear, "Gravity": gravity, "TotalAcceleration": r.acc}
    others = {"Gyroscope": r.gyro, "GyroscopeUncalibrated": r.gyro + 0.1, "Magnetometer": r.acc * 4}
    return _logger_files(r, folder, "android", False, **sensors, **others)


def logger_iphone(r, folder, standardised=False):
    linear, gravity = (part if standardised else -part for part in _split_gravity(r))
    raw = (r.acc if standardised else -r.acc / G) * 1.00001
    sensors = {"Accelerometer": linear, "Gravity": gravity, "AccelerometerUncalibrated": raw}
    return _logger_files(r, folder, "ios", standardised, Gyroscope=r.gyro, **sensors)


def logger_watch(r, folder, standardised=False, name="WristMotion.csv"):
    linear, gravity = (part if standardised else -part / G for part in _split_gravity(r))
    names = ",".join(map(xyz, ("rotationRate{1}", "gravity{1}", "acceleration{1}")))
    header = f"time,seconds_elapsed,{names},quaternionW,{xyz('quaternion{1}')},pitch,roll,yaw"
    content = text(header, *_logger_clock(r), r.gyro, gravity, linear, np.ones((len(r), 7)))
    return save(folder / name, content)


def logger_watch_and_phone(r, folder, standardised=False):
    logger_iphone(motion(seed=9), folder, standardised)
    logger_watch(motion(seed=8), folder, name="Headphone.csv")
    return logger_watch(r, folder, standardised).parent


def logger_watch_before_1_63(r, folder):
    """The watch took no notice of the setting."""
    logger_iphone(motion(seed=9), folder, standardised=True)
    return logger_watch(r, folder, standardised=False).parent


def as_json(folder):
    """Sensor Logger's other export of the same recording."""
    records = [
        {"sensor": path.stem, **row}
        for path in sorted(folder.glob("*.csv"))
        for row in csv.DictReader(path.read_text().splitlines())
    ]
    return save(folder / "export.json", json.dumps(records, indent=1))


def logger_wear_os(r, folder):
    logger_android(motion(seed=9), folder)
    sensors = {"WatchTotalAcceleration": r.acc, "WatchAccelerometer": _split_gravity(r)[0]}
    return _logger_files(r, folder, "android", False, WatchGyroscope=r.gyro, **sensors)


def phyphox(r, folder, sep=",", comma=False, long_names=False):
    sensors = [
        ("Accelerometer", "Acceleration", "m/s^2", r.acc),
        ("Linear Acceleration", "Linear Acceleration", "m/s^2", _split_gravity(r)[0]),
        ("Gyroscope", "Gyroscope", "rad/s", r.gyro),
        ("Magnetometer", "Magnetic field", "µT", r.acc * 4),
    ]
    for file, name, unit, values in sensors:
        axes = xyz(f'"{name} {{0}} ({unit})"' if long_names else f'"{{1}} ({unit})"')
        content = text(f'"Time (s)",{axes}', r.time - 0.0014, values, sep=sep, number="{:.9E}")
        save(folder / f"{file}.csv", content.replace(".", ",") if comma else content)
    save(folder / "meta/time.csv", '"event","experiment time","system time"\n"START",0E0,1.7E9\n')
    return zipped(folder)


def _phyphox_tables(r, names):
    """Android heads its Gravity as it does its Accelerometer."""
    linear, gravity = _split_gravity(r)
    sensors = {
        "Accelerometer": ("Acceleration", "m/s^2", r.acc),
        "Gravity": ("Acceleration", "m/s^2", gravity),
        "Linear Acceleration": ("Linear Acceleration", "m/s^2", linear),
        "Gyroscope": ("Gyroscope", "rad/s", r.gyro),
    }
    return {
        name: (f"Time (s),{xyz(f'{heading} {{0}} ({unit})')}", np.column_stack([r.time, values]))
        for name, (heading, unit, values) in sensors.items()
        if name.split()[0] in names.split()
    }


def phyphox_android(r, folder, names):
    for name, table in _phyphox_tables(r, names).items():
        save(folder / f"{name}.csv", text(*table))
    return folder


def phyphox_excel(r, folder, suffix, names="Accelerometer Gravity Linear Gyroscope"):
    sheets = {"Metadata Device": [["property", "value"], ["version", "1.1.16"]]}
    for name, (header, values) in _phyphox_tables(r, names).items():
        sheets[name] = [header.split(","), *values.tolist()]
    book = xlwt.Workbook() if suffix == ".xls" else openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if suffix == ".xls" else book.create_sheet(name)
        for at, row in enumerate(rows):
            for column, value in enumerate(row):
                if suffix == ".xls":
                    sheet.write(at, column, value)
                else:
                    sheet.cell(at + 1, column + 1, value)
    book.save(folder.with_suffix(suffix))
    return folder.with_suffix(suffix)


def movesense(r, folder):
    def array(values):
        return [dict(zip("xyz", row, strict=True)) for row in values.tolist()]

    packets = [
        {
            "Timestamp": 5000 + r.time[at] * 1000,
            "ArrayAcc": array(r.acc[at : at + 8]),
            "ArrayGyro": array(np.degrees(r.gyro[at : at + 8])),
        }
        for at in range(0, len(r), 8)
    ]
    return save(folder / "log.json", json.dumps({"data": [{"imu": one} for one in packets]}))


def sensorlog_iphone(r, folder):
    acc = f"accelerometerTimestamp_sinceReboot,{xyz('accelerometerAcceleration{1}')}"
    header = f"loggingTime,loggingSample,{acc},gyroTimestamp_sinceReboot,{xyz('gyroRotation{1}')}"
    logged = EPOCH + r.time + 0.004 * np.sin(np.arange(len(r)))
    count, booted = [str(row + 1) for row in range(len(r))], r.time + 639278
    content = text(header, logged, count, booted, -r.acc / G, booted, r.gyro)
    return save(folder / "iphone.csv", content)


def sensorlog_watch(r, folder):
    linear, gravity = _split_gravity(r)
    first = f"{xyz('motionRotationRate{1}(rad/s)')},{xyz('motionUserAcceleration{1}(G)')}"
    last = f"motionAttitudeReferenceFrame(txt),{xyz('motionGravity{1}(G)')}"
    logged = clock_text(r.time, "%Y-%m-%dT%H:%M:%S.%f-07:00", hours=-7)
    columns = r.gyro, -linear / G, ["XArbitraryZVertical"] * len(r), -gravity / G
    return save(folder / "watch.csv", text(f"loggingTime(txt),{first},{last}", logged, *columns))


def physics_toolbox(r, folder):
    """A row for each report of either sensor, the other's value held."""
    acc, gyro = np.repeat(r.acc / G, 2, axis=0), np.repeat(r.gyro, 2, axis=0)
    gyro = np.vstack([np.zeros(3), gyro[:-1]])
    time = np.repeat(r.time, 2) + np.tile([0.03, 0.030001], len(r))
    header = "time,gFx,gFy,gFz,ax,ay,az,wx,wy,wz,"
    content = text(header, time, acc, acc * 0, gyro, [""] * len(time))
    return save(folder / "sensor.csv", "\n" + content)


def physics_toolbox_clock(r, folder):
    header = f"time,gFx,gFy,gFz,TgF,{xyz('w{0} (rad/s)')}"
    total = np.linalg.norm(r.acc / G, axis=1)
    content = text(header, clock_text(r.time, "%H:%M:%S:%f"), r.acc / G, total, r.gyro, sep=";")
    return save(folder / "sensor.csv", content.replace(".", ",").replace("-", "−"))


def metawear(r, folder):
    sensors = ("Accelerometer", "g", r.acc / G, 2), ("Gyroscope", "deg/s", np.degrees(r.gyro), 0)
    for name, unit, values, late in sensors:
        time = r.time[late:]
        header = f"epoch (ms),time (01:00),elapsed (s),{xyz(f'{{0}}-axis ({unit})')}"
        clocks = (EPOCH + time) * 1000, clock_text(time, "%Y-%m-%dT%H:%M:%S.%f"), time - time[0]
        file = f"gravity test_MetaWear_2019-01-11T16.10.08.270_0_{name}_100.000Hz_1.4.4.csv"
        save(folder / file, text(header, *clocks, values[late:]))
    return folder


def arduino(r, folder, header="aX,aY,aZ,gX,gY,gZ", sep=","):
    lines = text(header, r.acc / G, np.degrees(r.gyro), sep=sep).splitlines()
    for at in range(120, len(lines), 120):
        lines.insert(at, "")
    return save(folder / "capture.txt", "\r\n".join(["Accelerometer ready", *lines, ""]))


def arduino_monitor(r, folder):
    lines = text("aX,aY,aZ,gX,gY,gZ", r.acc / G, np.degrees(r.gyro)).splitlines()
    stamps = clock_text(np.arange(len(lines)) // 4 * 4 / r.rate, "%H:%M:%S.%f")
    content = "".join(f"{at[:-3]} -> {line}\n" for at, line in zip(stamps, lines, strict=True))
    return save(folder / "monitor.log", content)


def arduino_plotter(r, folder):
    form = "aX:{:.6f} aY:{:.6f} aZ:{:.6f} gX:{:.6f} gY:{:.6f} gZ:{:.6f}\n"
    rows = np.column_stack([r.acc, r.gyro]).tolist()
    return save(folder / "plotter.txt", "".join(form.format(*row) for row in rows))


def actigraph(r, folder):
    made = "Data File Created By ActiGraph Link IMU 9DOF Sensor ActiLife v6.13.4 Firmware v1.7.2"
    title = (
        f"--- {made} date format d/M/yyyy at {r.rate:g} Hz  Filter Normal ---\nStart Time 23:59:50"
    )
    header = f"{xyz('Accelerometer {1}')},Temperature,{xyz('Gyroscope {1}')}"
    content = text(header, r.acc / G, np.full(len(r), 30.5), np.degrees(r.gyro))
    return save(folder / "imu.csv", f"{title}\n{'-' * 50}\n{content}")


def delsys(r, folder, emg_rate=0, filler="", gyro_step=1):
    """A clock before every channel. A slower one ends higher up, above `filler`."""
    channels = {f"ACC.{axis} 4": ("g", r.time, r.acc[:, n] / G) for n, axis in enumerate("XYZ")}
    for axis, values in zip("XYZ", np.degrees(r.gyro).T, strict=True):
        channels[f"GYRO.{axis} 4"] = "°/s", r.time[::gyro_step], values[::gyro_step]
    if emg_rate:
        time = np.arange(0, r.duration, 1 / emg_rate)
        channels = {"EMG 4": ("V", time, 1e-4 * np.sin(time * 900)), **channels}
    title, columns = "", []
    length = max(len(time) for _, time, _ in channels.values())
    for name, (unit, time, values) in channels.items():
        sampling = f"Sampling frequency: {1 / time[1]:e} Number of points: {len(time)} start: 0.0"
        title += f"Label: Avanti sensor 4: {name} {sampling} Unit: {unit} Domain Unit: s\n"
        for column in (time, values):
            columns.append([*map("{:.6e}".format, column), *[filler] * (length - len(time))])
    header = ",".join(f'X [s],"Avanti sensor 4: {name}"' for name in channels)
    return save(folder / "trial.csv", f"{title}\n{text(header, *columns)}", "cp1252")


def witmotion(r, folder, millis="{:03d}"):
    moments = (datetime(2025, 1, 9, 7, 59, 55) + timedelta(seconds=at) for at in r.time.tolist())
    stamps = [
        f"2025-1-9 {at.hour}:{at.minute}:{at.second}:{millis.format(at.microsecond // 1000)}"
        for at in moments
    ]
    header = f"time,DeviceName,{xyz('Acc{1}(g)')},{xyz('As{1}(°/s)')},{xyz('Angle{1}(°)')}"
    columns = stamps, ["WT9011(01:02:03:04:05:06)"] * len(r), r.acc / G, np.degrees(r.gyro), r.acc
    return save(folder / "data.txt", text(header, *columns, sep="\t"))


def edge_impulse(r, folder):
    sensors = [{"name": f"gyr{axis}", "units": "dps"} for axis in "XYZ"]
    sensors += [{"name": f"acc{axis}", "units": "m/s2"} for axis in "XYZ"]
    values = np.column_stack([np.degrees(r.gyro), r.acc]).tolist()
    payload = {"interval_ms": 1000 / r.rate, "sensors": sensors, "values": values}
    return save(folder / "take.json", json.dumps({"protected": {"ver": "v1"}, "payload": payload}))


def generic(r, folder):
    header = f"{xyz('Gyro {1} (°/s)')},Time (ms),{xyz('Acc {1} (g)')}"
    return save(folder / "table.csv", text(header, np.degrees(r.gyro), r.time * 1000, r.acc / G))


def generic_unitless(r, folder):
    header = f"{xyz('{0}_acc')},{xyz('{0}_gyro')},timestamp,label"
    content = text(header, r.acc, r.gyro, (EPOCH + r.time) * 1000, ["SEATED"] * len(r))
    folder.mkdir(exist_ok=True)
    (folder / "table.csv.gz").write_bytes(gzip.compress(content.encode(), 1))
    return folder / "table.csv.gz"


WRITERS = {
    "plain": lambda r, folder: save(folder / "plain.csv", plain_text(r)),
    "logger android": logger_android,
    "logger android zip": lambda r, folder: zipped(logger_android(r, folder), "take 1/"),
    "logger iphone": logger_iphone,
    "logger iphone standardised": lambda r, folder: logger_iphone(r, folder, True),
    "logger watch": logger_watch,
    "logger watch standardised": lambda r, folder: logger_watch(r, folder, True),
    "logger watch and phone": logger_watch_and_phone,
    "logger both standardised": lambda r, folder: logger_watch_and_phone(r, folder, True),
    "logger watch before 1.63": logger_watch_before_1_63,
    "logger iphone json": lambda r, folder: as_json(logger_iphone(r, folder)),
    "logger watch json": lambda r, folder: as_json(logger_watch_and_phone(r, folder)),
    "logger wear os": logger_wear_os,
    "phyphox": phyphox,
    "phyphox semicolon comma": lambda r, folder: phyphox(r, folder, ";", True),
    "phyphox tab long names": lambda r, folder: phyphox(r, folder, "\t", True, True),
    "phyphox xls": lambda r, folder: phyphox_excel(r, folder, ".xls"),
    "phyphox xlsx": lambda r, folder: phyphox_excel(r, folder, ".xlsx"),
    "phyphox all four": lambda r, folder: phyphox_android(
        r, folder, "Accelerometer Gravity Linear Gyroscope"
    ),
    "phyphox gravity apart": lambda r, folder: phyphox_android(
        r, folder, "Gravity Linear Gyroscope"
    ),
    "actigraph": actigraph,
    "generic delsys": delsys,
    "generic delsys with emg": lambda r, folder: delsys(r, folder, emg_rate=260),
    "movesense": movesense,
    "sensorlog iphone": sensorlog_iphone,
    "sensorlog watch": sensorlog_watch,
    "physics toolbox": physics_toolbox,
    "physics toolbox clock": physics_toolbox_clock,
    "metawear": metawear,
    "arduino": arduino,
    "arduino no header": lambda r, folder: arduino(r, folder, "", "\t"),
    "arduino monitor": arduino_monitor,
    "arduino plotter": arduino_plotter,
    "edge impulse": edge_impulse,
    "generic": generic,
    "generic unitless": generic_unitless,
}


def options(name, recording):
    return {"rate": recording.rate} if name.startswith("arduino") else {}
