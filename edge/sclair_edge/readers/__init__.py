"""From whatever a logging app saved to a Recording. docs/formats.md lists the formats."""

import os
from collections.abc import Sequence

from sclair_edge.errors import SclairError
from sclair_edge.motion.recording import Recording
from sclair_edge.readers.assembly import assemble
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.options import parse_options
from sclair_edge.readers.sources import is_recording, text_files

__all__ = ["is_recording", "read"]


def read(
    path: str | os.PathLike[str],
    *,
    rate: float | None = None,
    acc_unit: str | None = None,
    gyro_unit: str | None = None,
    time_unit: str | None = None,
    acc_sign: str | None = None,
    time_column: str | None = None,
    columns: str | Sequence[str] | None = None,
    device: str | None = None,
    mirrored: bool = False,
    gyro_lag: float | None = None,
    as_logged: bool = False,
) -> Recording:
    """Read a file, a .gz, a folder, a zip, a workbook, or "-" for standard input.

    The result is in the device's axes and at the file's own rate. The options are for what
    the file leaves open, and an error names the one that it needs:

    rate: samples a second, for a file whose clock is missing or broken.
    acc_unit: "m/s2", "g", "mg", or raw counts such as "g/16384".
    gyro_unit: "rad/s", "deg/s", "mdeg/s", "rpm", or raw counts such as "deg/s/131".
    time_unit: "s", "ms", "us" or "ns".
    acc_sign: "android" if the axis that points up reads +1 g at rest, "apple" if -1 g.
    time_column: the heading of the clock, or "none" to go by `rate` alone.
    columns: a name for each column from the left, as in "time,_,ax,ay,az,gx,gy,gz".
    device: which of the devices in one file to read.
    mirrored: the axes are left-handed. gyro_lag: seconds by which the gyroscope is late.
    as_logged: only warn when the two sensors disagree, and correct nothing.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise SclairError(
            f"{type(path).__name__}: is no path; pass a file's name, "
            "or for samples in memory a Recording(time, acc, gyro)"
        )
    stated = rate, acc_unit, gyro_unit, time_unit, acc_sign, time_column, columns, device
    options = parse_options(*stated, mirrored, gyro_lag, as_logged)
    source = "standard input" if os.fspath(path) == "-" else os.fspath(path)
    try:
        with text_files(path) as files:
            return assemble(files, options, source)
    except Unreadable as problem:
        # The message may quote the file, which must not break the line or drive a terminal.
        cause = "".join(letter if letter.isprintable() else " " for letter in str(problem))
        raise SclairError(f"{source}: {cause}") from None
    except MemoryError:
        raise SclairError(f"{source}: does not fit in memory; split it into shorter ones") from None
    except OSError as error:
        raise SclairError(f"{source}: {error.strerror or error}; check the path") from error
