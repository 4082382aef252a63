"""Fuzz the readers with atheris: nothing but a one-line SclairError may come out, nor any warning.

python -m tests.edge.readers.fuzz FOLDER -max_total_time=600 -seed=1
"""

import random
import re
import sys
import tempfile
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["sclair_edge.readers", "sclair_edge.motion"]):
    from sclair_edge import SclairError, read

from tests.edge.readers import exports
from tests.edge.readers.test_layouts import ACC, GYRO, SIX, by_turns, lines

# The first byte of an input chooses among these.
FLAGS = (
    {},
    {"rate": 50},
    {"device": "right"},
    {"columns": "time,_,ax,ay,az,-gx,gy,gz"},
    {"columns": "time,sensor,x,y,z", "rate": 20},
    {"time_column": "time", "time_unit": "ms"},
    {"acc_unit": "g/4096", "gyro_unit": "deg/s/131", "as_logged": True},
    {"mirrored": True, "gyro_lag": 0.2, "acc_sign": "apple"},
)
ODD = [
    *b'0 -0 1 nan inf 1e29 -1e29 1e308 1e-300 65535 4294967295 00:00:00 null [] {} x " _'.split(),
    b"",
]


def mutated(content, limit, seed):
    """Besides bytes, change what a table is made of: cells, columns and runs of rows."""
    rng, rows = random.Random(seed), content.split(b"\n")
    start, end = sorted(rng.choice([1, len(rows), rng.randrange(len(rows) + 1)]) for _ in "ab")
    odd, column, power = rng.choice(ODD), rng.randrange(9), rng.choice([-200, -9, -3, 2, 9, 25])

    def spoilt(row, new):
        parts = re.split(rb"(-?\d+\.?\d*)", row)
        parts[2 * column + 1 : 2 * column + 2] = map(new, parts[2 * column + 1 : 2 * column + 2])
        return b"".join(parts)

    match rng.randrange(8):
        case 0:
            rows[start:end] = [spoilt(row, lambda _: odd) for row in rows[start:end]]
        case 1:
            rows[start:end] = [
                spoilt(row, lambda at: b"%se%d" % (at, power)) for row in rows[start:end]
            ]
        case 2:
            rows[start:end] = rng.choices(rows, k=rng.randrange(40))
        case 3:
            rows[start:end] = rows[start:end][:: rng.choice([-1, 2, 9])] * rng.randrange(3)
        case 4:
            return bytes([rng.randrange(len(FLAGS))]) + content[1:]
        case _:
            return atheris.Mutate(content, limit)
    return b"\n".join(rows)[:limit]


def seeds(scratch):
    take = exports.simulate("L", rate=20).recording.between(0.4, 1.7)
    for name, write in exports.WRITERS.items():
        path = write(take, scratch / name)
        yield (exports.zipped(path) if path.is_dir() else path).read_bytes()
    for header, first, second in (
        ("time,sensor,x,y,z\n", "{0:.0f},acc," + ACC, "{0:.0f},gyro," + GYRO),
        ("time,device,ax,ay,az,gx,gy,gz\n", "{0:.0f},left," + SIX, "{0:.0f},right," + SIX),
        ("", "Accel: " + ACC, "Gyro: " + GYRO),
        ("", f"$IMU,{{0:.0f}},{SIX}*7F", ""),
        ("acc time,ax,ay,az,gx,gy,gz,gyro time\n", f"{{0:.0f}},{SIX},{{0:.0f}}", ""),
    ):
        yield (header + by_turns(lines(first, take), lines(second, take))).encode()


def main(corpus, scratch):
    corpus.mkdir(parents=True, exist_ok=True)
    for at, content in enumerate(seeds(scratch)):
        for choice in {0, 1, 2 + at % 6}:
            (corpus / f"seed-{at}-{choice}").write_bytes(bytes([choice]) + content)
    warnings.simplefilter("error")

    def run(content):
        (scratch / "input").write_bytes(content[1:])
        try:
            read(scratch / "input", **FLAGS[sum(content[:1]) % len(FLAGS)])
        except SclairError as error:
            assert str(error).isprintable()

    atheris.Setup(sys.argv, run, custom_mutator=mutated)
    atheris.Fuzz()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
