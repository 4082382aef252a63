"""A recording played at the pace it was made."""

import numpy as np

from sclair_edge import Recording
from sclair_tf.live.session import Session
from sclair_tf.live.timeline import Source

_LONGEST_WAIT = 3.0  # seconds spent on a gap in the recording


class Replay:
    def __init__(self, session: Session, recording: Recording, name: str) -> None:
        self._session, self._name = session, name
        self._rows = np.column_stack([recording.time, recording.acc, recording.gyro])
        waits = np.diff(recording.time, prepend=recording.time[0])
        self._schedule = np.cumsum(np.minimum(waits, _LONGEST_WAIT))
        self._played, self._started = len(self._rows), 0.0
        self.runs = 0

    def start(self) -> None:
        self._session.end_stream(self._source)
        if self.runs:  # its gestures would switch the other way
            self._session.writing.reader.reset_modes()
        self.runs += 1
        self._played, self._started = 0, self._session.clock()

    @property
    def _source(self) -> Source:
        name = f"Replay of {self._name}"
        return Source(f"replay {self.runs}", "replay", name, checked=True, teaches=False)

    def tick(self) -> None:
        if self._played == len(self._rows):
            return
        source = self._source
        due = int(np.searchsorted(self._schedule, self._session.clock() - self._started, "right"))
        self._session.feed(source, self._rows[self._played : due])
        self._played = due
        if due == len(self._rows):
            self._session.end_stream(source)
