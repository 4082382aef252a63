"""Reading speed and memory on synthetic motion: `python -m tests.edge.readers.benchmark`."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from sclair_edge.readers import read
from tests.edge.readers.exports import WRITERS, motion, options

# A process of its own, so that the peak is the reader's. The peak comes from Linux's /proc.
READ_ONCE = """
import json, pathlib, re, sys, time
from sclair_edge.readers import read
start = time.process_time()
read(sys.argv[1], **json.loads(sys.argv[2]))
peak = int(re.search(r"VmHWM:\\s*(\\d+)", pathlib.Path("/proc/self/status").read_text())[1])
print(f"{time.process_time() - start:.2f} s of processor, {peak / 1024:.0f} MB")
"""


def main(names):
    with tempfile.TemporaryDirectory() as scratch:
        letter = WRITERS["plain"](motion(1.5, 62), Path(scratch))
        start = time.process_time()
        for _ in range(1000):
            read(letter)
        print(f"one letter, plain: {time.process_time() - start:.2f} ms of processor")
    for name in names or WRITERS:
        # An hour of these is over their limits.
        minutes = 3 if name.endswith(("json", "xls", "xlsx")) else 60
        take = motion(60 * minutes)
        with tempfile.TemporaryDirectory() as scratch:
            path = WRITERS[name](take, Path(scratch, "export"))
            print(f"{minutes} minutes at 100 Hz, {name}: ", end="", flush=True)
            command = [sys.executable, "-c", READ_ONCE, path, json.dumps(options(name, take))]
            subprocess.run(command, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
