"""What a page may ask for, as POST do/<name> with a JSON object."""

from collections.abc import Callable
from typing import Any

from sclair_edge import SclairError
from sclair_tf.live.session import Session

LONGEST_PASTE = 2000


def actions(session: Session, message: dict[str, Any]) -> dict[str, Callable[[], object]]:
    """Some give an awaitable."""
    given, text, writing = message.get, session.text, session.writing
    return {
        "space": text.space,
        "delete": text.backspace,
        "delete-word": text.delete_word,
        "type": lambda: text.type(_typed(given("text"))),
        "correct": lambda: session.correct(given("letter")),
        "choose": lambda: writing.choose(given("number"), given("was"), given("word")),
        "complete": lambda: text.complete(_typed(given("word"))),
        "add-word": lambda: writing.add_word(given("word"), given("cased") is True),
        "remove-word": lambda: writing.own_words.remove(given("word")),
        "clear": session.clear,
        "undo": text.undo,
        "mode": lambda: writing.switch(given("mode")),
        "set": lambda: writing.set(given("name"), given("on")),
        "profile": lambda: session.pick(given("file")),
        "forget": lambda: writing.forget(given("file")),
        "guide": lambda: session.start_guide(
            *(given("writer"), given("labels", ""), given("takes"), given("phrases")),
            review=given("review") is True,
        ),
        "record": lambda: session.record(again=False),
        "redo": lambda: session.record(again=True),
        "stop": lambda: session.open_guide().stop(session.now),
        "skip": lambda: session.open_guide().skip(),
        "keep": lambda: session.open_guide().keep(),
        "takes": lambda: session.list_takes(given("writer")),
        "remove-take": lambda: session.remove_take(given("file")),
        "leave": session.leave_guide,
        "enroll": session.enroll,
    }


def _typed(text: object) -> str:
    if not isinstance(text, str) or len(text) > LONGEST_PASTE:
        raise SclairError(f"give a text of up to {LONGEST_PASTE} characters")
    return text
