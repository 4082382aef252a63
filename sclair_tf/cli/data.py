"""sclair data fetch"""

import argparse
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from sclair_edge import SclairError
from sclair_tf.cli import complain
from sclair_tf.data import sources
from sclair_tf.data._archive import unpack_missing
from sclair_tf.data.catalogue import SETS
from sclair_tf.data.fetch import fetch
from sclair_tf.data.fetch_converted import fetch_converted, is_fetched
from sclair_tf.extras import require


def configure(parser: argparse.ArgumentParser) -> None:
    sizes = ", ".join(f"{name} ({one.megabytes} MB)" for name, one in SETS.items())
    parser.add_argument("action", choices=["fetch"])
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"{sizes} (default: all)")
    parser.add_argument(
        "--url", help="a mirror of the pinned commit of band and noraxon; fetches only those"
    )
    parser.add_argument(
        "--missing", action="store_true", help="leave out the sets that are under SCLAIR_DATA"
    )


def run(args: argparse.Namespace) -> int:
    names, cache = _chosen(args.sets, args.url), sources.cache_folder()
    if args.missing:
        names = [name for name in names if not _is_elsewhere(name)]
    needed = [name for name in names if not is_fetched(cache / sources.folder_name(name))]
    refusals = {name: refusal for name in needed if (refusal := _lacking_package(name))}
    names = [name for name in names if name not in refusals]
    _announce([name for name in needed if name in names])
    if folders := tuple(sources.FOLDERS[name] for name in names if name in sources.FOLDERS):
        wanted = {at: sum_ for at, sum_ in sources.checksums().items() if at.startswith(folders)}
        fetched = _fetch_published(wanted, args.url, cache)
        print(f"{len(wanted)} files verified in {cache}, {fetched} of them downloaded now")
    for name in names:
        if source := SETS[name].source:
            if not is_fetched(cache / name):
                fetch_converted(source, cache / name, _credit(name))
            print(f"{name}: is in {cache / name}")
    for refusal in refusals.values():  # last, so that one package does not hold up the other sets
        complain(refusal)
    return 1 if refusals else 0


def _lacking_package(name: str) -> SclairError | None:
    source = SETS[name].source
    try:
        require("data", name, *(source.modules if source else ()))
    except SclairError as error:
        return error
    return None


def _fetch_published(checksums: Mapping[str, str], mirror: str | None, cache: Path) -> int:
    """band and noraxon's files. Returns how many were needed."""
    if mirror is not None:
        return fetch(mirror, checksums, cache)
    absent = sum(not (cache / path).exists() for path in checksums)
    unpack_missing(sources._ARCHIVE_URL, checksums, cache, "SCLAiR's letters")
    return max(absent, fetch(sources.URL, checksums, cache))


def _chosen(names: Sequence[str], mirror: str | None) -> list[str]:
    offered = SETS if mirror is None else sources.FOLDERS
    for name in names:
        if name not in SETS:
            raise SclairError(f"{name}: is no public set; use one of {', '.join(SETS)}")
        if name not in offered:
            raise SclairError(f"{name}: is not in a mirror of band and noraxon; leave out --url")
    return list(dict.fromkeys(names or offered))


def _is_elsewhere(name: str) -> bool:
    """The cache does not count: band or noraxon may be there in part."""
    folder = sources.folder_name(name)
    found = sources.find_folder(folder)
    if found is None or found.resolve() == (sources.cache_folder() / folder).resolve():
        return False
    print(f"{name}: is in {found}")
    return True


def _credit(name: str) -> str:
    one = SETS[name]
    origin = f" From github.com/{one.source.repository}." if one.source else ""
    return f"{one.credit}.{origin} Licence: {one.licence}."


def _announce(names: Sequence[str]) -> None:
    for name in names:
        print(f"{name}, {SETS[name].megabytes} MB: {_credit(name)}", file=sys.stderr)
    if names:
        total = sum(SETS[name].megabytes for name in names)
        print(
            f"Fetching about {total} MB of recordings. You can stop, and run again to go on.",
            file=sys.stderr,
        )
