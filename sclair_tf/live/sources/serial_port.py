"""A board on a serial port, which may be unplugged and plugged in again."""

import os
import re
from contextlib import suppress

import numpy as np
import serial

from sclair_edge import SclairError
from sclair_edge.readers.limits import Unreadable
from sclair_edge.readers.options import Options
from sclair_tf.live.session import Session
from sclair_tf.live.sources.serial_lines import FEWEST_LINES, LineFormat
from sclair_tf.live.timeline import Source

_LEARNING = 2.0  # seconds of lines that settle the format and the rate
_PAUSE = 1.0  # seconds; a board that is silent for longer was not sampling
_LONGEST_LINE, _MOST_LINES = 1000, 20_000


class SerialPort:
    """`poll` often: the system keeps only a few kilobytes for us."""

    def __init__(self, session: Session, path: str, baud: int, options: Options) -> None:
        self._session, self._path, self._options = session, path, options
        self._connections, self._tried = 0, 0.0
        try:
            self._port = serial.Serial(path, baud, timeout=0)
        except (OSError, ValueError, OverflowError) as error:
            code = getattr(error, "errno", None)
            cause = os.strerror(code) if code else error
            raise SclairError(
                f"{path}: cannot be opened as a serial port ({cause}); "
                "check its name, --baud and your access, and close any serial monitor"
            ) from error
        self._start()

    def _start(self) -> None:
        self._connections += 1
        self._format: LineFormat | None = None
        self._partial, self._lines = b"", list[str]()
        self._arrivals: list[tuple[float, int]] = []
        self._heard, self._silence = self._session.clock(), 0.0

    def close(self) -> None:
        self._port.close()

    def poll(self) -> None:
        now = self._session.clock()
        if not self._port.is_open:
            if now - self._tried > 1:
                self._tried = now
                with suppress(OSError):
                    self._port.open()
                    self._start()
            return
        try:
            received = self._port.read(1 << 16)
        except OSError:
            self.close()
            self._session.notice = f"{self._path} is gone; waiting for it to come back."
            return
        *lines, partial = re.split(rb"[\r\n]+", self._partial + received)
        # A board at another speed may never seem to end a line.
        lines += [partial] * (len(partial) > _LONGEST_LINE)
        self._partial = partial * (len(partial) <= _LONGEST_LINE)
        lines = [line[:_LONGEST_LINE] for line in lines if line]
        if not lines:
            if now - self._heard > _PAUSE:
                self._silence = now - self._heard
            return
        self._heard = now
        self._lines += [line.decode(errors="replace").replace("\0", "") for line in lines]
        del self._lines[:-_MOST_LINES]
        if self._format is None:
            self._arrivals.append((now, len(lines)))
            self._silence = 0.0

    def tick(self) -> None:
        if self._format is None:
            self._learn()
        if self._format and self._lines:
            rows = self._format.rows(self._lines, self._silence)
            self._lines, self._silence = [], 0.0
            name, remark = f"Serial port {self._path}", self._format.remark
            source = Source(
                f"serial {self._connections}",
                "serial",
                name,
                remark,
                gyro_unit=self._format.gyro_unit,
            )
            self._session.feed(source, rows)

    def _learn(self) -> None:
        if not self._arrivals:
            return
        if self._session.clock() - self._arrivals[0][0] < _LEARNING and not self._silence:
            return
        times, counts = np.array(self._arrivals).T
        self._arrivals = []
        # The first arrival holds whatever had queued up, so it says nothing of the rate.
        pace = counts[times > times[0]].sum() / max(times[-1] - times[0], 1e-3)
        if len(self._lines) >= FEWEST_LINES:
            try:
                self._format = LineFormat(self._lines, pace, self._options)
            except Unreadable as problem:
                self._session.notice = f"{self._path}: {problem}. Is --baud right?"
                del self._lines[FEWEST_LINES:]  # a header comes only once
