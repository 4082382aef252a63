"""The check of the accelerometer against the gyroscope."""

from experiments.figures.tables import load, markdown


def sound() -> str:
    rows = [
        [name, f"{one['recordings']:,}", str(one["warned"]), str(len(one["corrected"]))]
        for name, one in load("sensor_check")["sound"].items()
    ]
    return markdown(["set", "recordings", "warned of", "corrected"], rows)


def streams() -> str:
    rows = [
        [fault, *(f"{count['right']}; {count['wrong']}" for count in ways.values())]
        for fault, ways in load("sensor_check")["streams"].items()
    ]
    return markdown(["fault put in", "unchecked", "as a file", "live"], rows)


def takes() -> str:
    rows = [
        [name, *(str(one[key]) for key in ("takes", "corrected", "unchecked", "checked"))]
        for name, one in load("sensor_check")["takes"].items()
    ]
    return markdown(["watch-letters", "takes", "corrected", "right unchecked", "right"], rows)
