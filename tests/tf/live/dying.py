"""`sclair` that dies in a save: python dying.py PATTERN STEPS BYTES ARGUMENTS...

It dies at that step of opening, renaming or removing a file whose name matches. With BYTES above
0 it goes on from there, and dies when a write passes that size.
"""

import os
import resource
import signal
import sys
from fnmatch import fnmatch
from itertools import count
from pathlib import Path

from sclair_tf.cli import main


def die_at(pattern, last, size):
    steps = count(1)

    def watch(event, arguments):
        if event not in ("open", "os.rename", "os.remove"):
            return
        reading = event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if not reading and fnmatch(Path(str(arguments[0])).name, pattern) and next(steps) == last:
            if not size:
                os.kill(os.getpid(), signal.SIGKILL)
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.addaudithook(watch)


if __name__ == "__main__":
    die_at(sys.argv[1], *map(int, sys.argv[2:4]))
    sys.exit(main(sys.argv[4:]))
