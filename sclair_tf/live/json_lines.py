"""`--stdout`: a line of JSON for each event."""

import json
from typing import Any

from sclair_edge import Command, Letter
from sclair_tf.live.changes import Change, Keystrokes, Outlet


class JsonLines(Outlet):
    def __init__(self) -> None:
        self._keystrokes = Keystrokes()
        self._events: list[dict[str, Any]] = []

    def read(self, letter: Letter) -> None:
        kind = "command" if isinstance(letter, Command) else "letter"
        self._events.append({"event": kind, **letter.to_json()})

    def switched(self, mode: str) -> None:
        self._events.append({"event": "mode", "mode": mode})

    def changed(self, change: Change) -> None:
        self._events += [
            {"event": "word", **entry.word.to_json(), "word": entry.text, "chosen": entry.chosen}
            for entry in change.added
            if entry.text.strip()
        ]
        erase, insert = self._keystrokes.of(change)
        if erase or insert:
            self._events.append({"event": "text", "erase": erase, "insert": insert})

    def flush(self) -> None:
        events, self._events = self._events, []
        for event in events:
            print(json.dumps(event), flush=True)
