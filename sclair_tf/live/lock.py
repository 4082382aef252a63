"""One server to a data folder. The system frees the lock when its process ends, even if killed."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from sclair_edge import SclairError
from sclair_edge.system import atomic
from sclair_tf.live import credentials, memory, own_words

_LOCK, _OWNER = ".live.lock", ".live.owner"
_LONGEST_OWNER = 100  # characters
_SAVED = (
    *(memory.FILE_NAME, credentials.FILE_NAME, own_words.FILE_NAME, _OWNER),
    *("*.profile", "*.profile.*.bak", "*.phrases/*", "*/*/[0-9]*.csv"),
)


@contextmanager
def locked(folder: Path, warn: Callable[[str], object]) -> Iterator[None]:
    """Have the folder to ourselves, cleared of what a killed server was writing."""
    with ExitStack() as cleanup:
        if not folder.exists():
            cleanup.callback(_tidy, folder.rmdir)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            cleanup.enter_context(FileLock(folder / _LOCK, timeout=0))
        except Timeout:
            raise SclairError(
                f"{folder}: is in use by another sclair live{_owner(folder)}; "
                "stop that one, or choose another --data"
            ) from None
        except (OSError, NotImplementedError) as error:
            cause = getattr(error, "strerror", None) or error
            warn(f"warning: {folder}: cannot be locked ({cause}); run no other sclair live on it")
        else:
            for name in (_LOCK, _OWNER):
                cleanup.callback(_tidy, (folder / name).unlink)
            for pattern in _SAVED:
                atomic.clear_drafts(folder, pattern)
            name_owner(folder)
        yield


def name_owner(folder: Path, port: int | None = None) -> None:
    """For a second server's refusal. It holds no address, since that may have the token."""
    owner = f"process {os.getpid()}" + (f", port {port}" if port else "")
    with suppress(SclairError):
        atomic.write_bytes(folder / _OWNER, owner.encode())


def _owner(folder: Path) -> str:
    try:
        return f" ({(folder / _OWNER).read_text('ascii', 'replace')[:_LONGEST_OWNER]})"
    except OSError:
        return ""


def _tidy(remove: Callable[[], object]) -> None:
    with suppress(OSError):
        remove()
