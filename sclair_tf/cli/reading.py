"""The flags that every command that reads recordings shares."""

import argparse
from typing import Any

from sclair_edge.motion.axes import is_mirrored
from sclair_edge.readers.options import SIGNS, parse_options

_KEYWORDS = (
    *("rate", "acc_unit", "gyro_unit", "time_unit", "acc_sign"),
    *("time_column", "columns", "device", "mirrored", "gyro_lag", "as_logged"),
)


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for what a file leaves open (an error names the one needed)")
    group.add_argument(
        "--rate",
        type=float,
        metavar="HZ",
        help="samples a second, if the clock is missing or broken",
    )
    group.add_argument("--acc-unit", metavar="UNIT", help="m/s2, g, mg, or raw counts like g/16384")
    group.add_argument(
        "--gyro-unit", metavar="UNIT", help="rad/s, deg/s, mdeg/s, rpm, or counts like deg/s/131"
    )
    group.add_argument("--time-unit", metavar="UNIT", help="s, ms, us or ns")
    group.add_argument(
        "--acc-sign",
        choices=SIGNS,
        help="at rest the axis that points up reads +1 g (android) or -1 g (apple)",
    )
    add = group.add_argument
    add("--time-column", metavar="NAME", help="the heading of the clock, or none")
    add(
        "--columns",
        metavar="NAMES",
        help="each column from the left, as in time,_,ax,ay,az,gx,gy,gz",
    )
    add("--device", metavar="NAME", help="which of the devices in one file")
    add("--mirrored", action="store_true", help="the sensor's axes are left-handed")
    add(
        "--gyro-lag",
        type=float,
        metavar="SECONDS",
        help="how late the gyroscope is; early is negative",
    )
    add("--as-logged", action="store_true", help="if the two sensors disagree, only warn")


def reader_options(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `sclair_edge.readers.read`. A bad flag is refused here, not once a file."""
    options = {keyword: getattr(args, keyword) for keyword in _KEYWORDS}
    options["mirrored"] |= is_mirrored(getattr(args, "axes", None))
    parse_options(**options)
    return options
