"""How much the readers take, and the one way they refuse."""

from sclair_edge.errors import SclairError

MAX_SECONDS = 24 * 3600
MAX_ROWS = 40_000_000
MAX_BYTES = 4 << 30
MAX_PIPED_BYTES = 1 << 30
MAX_JSON_CHARS = 64 << 20
MAX_JSON_VALUES = 8_000_000
MAX_HELD_BYTES = 256 << 20  # of a workbook, or of a table whose rows are sorted into several
MAX_CELLS = 50_000_000  # of a workbook, with the empty ones between
MAX_LINE_CHARS = 1 << 20
MAX_FILES = 1000
MAX_PACKING = 50  # recordings deflate by 3 to 30 times
MIN_SAMPLES = 5


class Unreadable(SclairError):
    """The cause and the fix; `read` puts the file's name in front."""


class OverLimit(Unreadable):
    """Never passed over, even in a folder whose other files would do."""

    def __init__(self, what: str, fix: str = "split it into shorter recordings") -> None:
        super().__init__(f"{what}; {fix}")


def check_duration(seconds: float) -> None:
    if seconds > MAX_SECONDS:
        raise OverLimit(f"spans {seconds / 3600:.4g} hours, over the limit of 24")


def check_held(size: int) -> None:
    if size > MAX_HELD_BYTES:
        raise OverLimit(f"is over the limit of {MAX_HELD_BYTES >> 20} MiB for its kind of file")


def check_size(unpacked: int, packed: int, small: int = 32 << 20) -> None:
    if unpacked > MAX_BYTES:
        raise OverLimit(f"holds more than the limit of {MAX_BYTES >> 30} GiB")
    if unpacked > max(small, MAX_PACKING * packed):
        raise OverLimit(f"unpacks to more than the limit of {MAX_PACKING} times its size")
