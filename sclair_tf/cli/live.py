"""sclair live"""

import argparse
import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

from sclair_edge import Recording, SclairError, read
from sclair_edge.readers.options import parse_options
from sclair_edge.text.words import SPACE_SECONDS
from sclair_tf.cli import complain
from sclair_tf.cli.profiles import open_profile
from sclair_tf.cli.reading import add_reader_options, reader_options
from sclair_tf.extras import require
from sclair_tf.live.desktop import Desktop, drop_unread_input
from sclair_tf.live.json_lines import JsonLines
from sclair_tf.live.typist import Typist

_DEMO = "HELLO WORLD"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    either = argparse.BooleanOptionalAction
    add("--words", action=either, help="correct words (default: as last set on the page, or on)")
    add("--lexicon", metavar="FILE", help="your own words, one a line; implies --words")
    add("--vocabulary", type=Path, metavar="FILE", help="words to add to your own, one a line")
    space = f"a pause this long is a space (default: {SPACE_SECONDS:g})"
    add("--pause", type=float, default=SPACE_SECONDS, metavar="SECONDS", help=space)
    add("--profile", metavar="P", help="a profile from 'sclair enroll' or from this page")
    add("--axes", help="the device axes that are our x, y, z, as in -y,x,z (default: find them)")
    add("--model", metavar="M", help="a .tflite from 'sclair export' (default: the shipped one)")
    add(
        "--data",
        type=Path,
        default=Path("recordings"),
        metavar="FOLDER",
        help="where takes, profiles and the text are saved (default: recordings)",
    )
    add = parser.add_argument_group("keyboard").add_argument
    add("--commands", action=either, default=True, help="obey the gestures; on unless told not to")
    alert = "find a first letter as easily as any other; on unless told not to"
    add("--attentive", action=either, default=True, help=alert)
    swipe = "the enter swipe in mid-word takes the first completion; on unless told not to"
    add("--complete", action=either, default=True, help=swipe)
    add("--digits", action="store_true", help="start by reading 0 to 9 in place of letters")
    add("--type", action="store_true", help="type finished words into the focused window")
    add("--stdout", action="store_true", help="print a line of JSON for each event")
    add("--learn", action=either, help="learn from your words (default: as last set, or on)")
    add("--remember", action=either, default=True, help="keep the text and profile for next time")
    sources = parser.add_argument_group("sources besides Sensor Logger and a phone's browser")
    add = sources.add_mutually_exclusive_group().add_argument
    add("--replay", nargs="?", const="", metavar="FILE", help=f"default: a simulated {_DEMO}")
    add("--serial", metavar="PORT", help="a board that prints a sample a line")
    sources.add_argument("--baud", type=int, default=115200, metavar="N", help="default: 115200")
    add = parser.add_argument_group("who can connect (default: this computer)").add_argument
    add("--network", action="store_true", help="any device with the token; prints a QR code")
    add(
        "--new-token", action="store_true", help="shut out the devices that --network let in before"
    )
    add("--host", metavar="ADDRESS", help="listen only here; all but loopback imply --network")
    add("--port", type=int, default=8765, metavar="N", help="default: 8765; HTTPS takes the next")
    add("--cert", type=Path, metavar="PEM", help="for HTTPS (default: a self-signed one)")
    add("--key", type=Path, metavar="PEM", help="the key of --cert, unless it is in that file")
    add_reader_options(parser)


def run(args: argparse.Namespace) -> None:
    require(
        "live", "sclair live", "aiohttp", "cryptography", "filelock", "ifaddr", "segno", "serial"
    )
    if args.type:
        require("type", "sclair live --type", "pynput")
    if not 0 <= args.port < 65535:
        raise SclairError(f"--port={args.port} is no port; choose 1 to 65534, or 0 for any")
    if args.baud <= 0:
        raise SclairError(f"--baud={args.baud} is no speed; give the board's, such as 115200")
    if args.data.exists() and not args.data.is_dir():
        raise SclairError(f"{args.data}: is no folder; choose another --data")
    with ExitStack() as cleanup, suppress(KeyboardInterrupt):
        asyncio.run(_serve(args, cleanup))


async def _serve(args: argparse.Namespace, cleanup: ExitStack) -> None:
    from sclair_tf.live.credentials import Credentials
    from sclair_tf.live.lock import locked, name_owner
    from sclair_tf.live.network import is_loopback
    from sclair_tf.live.routes import Routes
    from sclair_tf.live.server import Listening, announce, every, serving
    from sclair_tf.live.session import Session, Settings
    from sclair_tf.live.sources.replay import Replay
    from sclair_tf.live.sources.sensor_logger import Pushes
    from sclair_tf.live.sources.serial_port import SerialPort

    network = args.network or bool(args.host and not is_loopback(args.host))
    if (args.cert and not network) or (args.key and not args.cert):
        raise SclairError("a certificate is for the network; pass --network with --cert and --key")
    if args.new_token and not network:
        raise SclairError("--new-token: renews the token of --network; pass both")
    options = parse_options(**reader_options(args))
    typist = _typist(cleanup) if args.type else None
    profile = open_profile(args.profile, args.model)
    words = True if args.words is None and args.lexicon is not None else args.words
    reading = args.data, args.model, args.axes, profile, args.lexicon, words, args.pause, options
    settings = Settings(
        *reading, args.commands, args.digits, args.learn, args.remember, args.attentive
    )
    settings = replace(settings, complete=args.complete, vocabulary=args.vocabulary)
    cleanup.enter_context(locked(args.data, complain))
    credentials = Credentials(args.data if network else None, args.new_token, complain)
    lines = JsonLines() if args.stdout else None
    if lines:  # The typist gets no such last turn: at Ctrl-C the terminal has the focus.
        cleanup.callback(lines.flush)
    session = Session(settings, worker=ThreadPoolExecutor(1), warn=complain)
    cleanup.callback(session.close)
    for warning in session.writing.own_words.warnings:
        complain(f"warning: {warning}")
    outlets = [one for one in (typist, lines) if one]
    for outlet in outlets:
        session.writing.send_to(outlet)
    pushes, replay = Pushes(session, args.acc_sign), None
    ticks, polls = [pushes.tick, session.tick, *(one.flush for one in outlets)], []
    if args.replay is not None:
        recording, name = _to_replay(args)
        axes = args.axes or (profile.axes if profile else None)
        replay = Replay(session, recording.as_named_by(axes), name)
        ticks.insert(0, replay.tick)
    if args.serial is not None:
        port = SerialPort(session, args.serial, args.baud, options)
        cleanup.callback(port.close)
        ticks.insert(0, port.tick)
        polls.append(every(0.01, port.poll))
    loops = asyncio.gather(every(0.1, *ticks), *polls)
    # Whoever can connect can type, and any user of this computer can reach its loopback.
    listening = Listening(args.host, args.port, network, args.cert, args.key, private=args.type)
    try:
        async with serving(
            Routes(session, pushes, replay, typist), listening, credentials
        ) as addresses:
            name_owner(args.data, urlsplit(addresses.page).port)
            with redirect_stdout(sys.stderr if args.stdout else sys.stdout):
                reader = session.writing.reader
                for note in (*reader.learning.notes, *reader.notes):
                    print(note)
                if replay:
                    print("The replay starts when the page is opened.")
                if typist:
                    print("Finished words are typed into the window that has the focus.")
                announce(addresses)
            await loops
    finally:
        loops.cancel()
        await asyncio.gather(loops, return_exceptions=True)


def _typist(cleanup: ExitStack) -> Typist:
    typist = Typist(Desktop().press, complain)
    cleanup.callback(drop_unread_input)
    return typist


def _to_replay(args: argparse.Namespace) -> tuple[Recording, str]:
    if not args.replay:
        from sclair_tf.simulation.writer import simulate

        return simulate(_DEMO).recording, "simulated writing"
    recording = read(args.replay, **reader_options(args))
    for warning in recording.warnings:
        complain(f"{args.replay}: warning: {warning}")
    return recording, Path(args.replay).name
