"""sclair recognize"""

import argparse
import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from tqdm import tqdm

from sclair_edge import (
    Command,
    Editor,
    Profile,
    Recognizer,
    Recording,
    Result,
    SclairError,
    WordDecoder,
    read,
)
from sclair_edge.core.settings import LEAST_BELIEF
from sclair_edge.spotting.single import letter_signal
from sclair_edge.stream.symbols import COMMANDS
from sclair_edge.text.entries import BREAK, joined
from sclair_edge.text.words import SPACE_SECONDS, checked_pause
from sclair_tf.cli import complain
from sclair_tf.cli.drawing import Drawing
from sclair_tf.cli.profiles import open_profile
from sclair_tf.cli.reading import add_reader_options, reader_options


def add_recognizer_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--single", action="store_true", help="each file is one letter")
    add("--axes", help="the device axes that are our x, y, z, as in -y,x,z (default: find them)")
    add("--model", metavar="M", help="a .tflite from 'sclair export' (default: the shipped one)")
    add("--profile", help="your own way of writing, from 'sclair enroll'")
    add_reader_options(parser)


def recognize_with_progress(recognizer: Recognizer, recording: Recording, single: bool) -> Result:
    if single:
        return recognizer.recognize(recording, single=True)
    shape = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left"
    total = recording.duration + 1
    with tqdm(
        desc=recording.source, total=total, bar_format=shape, delay=2, leave=False, disable=None
    ) as bar:
        return recognizer.recognize(recording, progress=bar.update)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a file, folder or zip; - is stdin"
    )
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    plot = "draw each stroke with its letter, in the terminal or to a .png, .svg or .pdf"
    parser.add_argument("--plot", nargs="?", const="", metavar="PICTURE", help=plot)
    add_recognizer_options(parser)
    sure = f"how sure, 0 to 1, it must be to report a gesture of yours (default: {LEAST_BELIEF:g})"
    parser.add_argument("--threshold", type=float, default=LEAST_BELIEF, metavar="P", help=sure)
    add = parser.add_argument_group("keyboard").add_argument
    add("--commands", action="store_true", help="obey the gestures delete, enter, digits and pause")
    add("--attentive", action="store_true", help="expect writing: miss fewer first letters")
    add("--digits", action="store_true", help="read 0 to 9 in place of letters")
    add = parser.add_argument_group("words").add_argument
    add("--words", action="store_true", help="correct to words; with --single, the files spell one")
    add("--lexicon", metavar="FILE", help="--words from this list, a word a line, not English")
    add("--vocabulary", metavar="FILE", help="--words, with this list's words added")
    add("--complete", action="store_true", help="--words, and enter in mid-word completes it")
    space = f"--words, and a rest this long always makes a space (default: {SPACE_SECONDS:g})"
    add("--pause", type=float, metavar="SECONDS", help=space)


def run(args: argparse.Namespace) -> int:
    profile = open_profile(args.profile, args.model)
    recognizer = Recognizer(
        args.model,
        axes=args.axes,
        profile=profile,
        digits=args.digits,
        commands=args.commands,
        threshold=args.threshold,
        attentive=args.attentive,
    )
    options, new_editor = reader_options(args), _editors(args, recognizer, profile)
    drawing = Drawing(args.plot, args.json)
    if new_editor and args.single:
        failed = _one_word(args, options, recognizer, new_editor, drawing)
    else:
        failed = _each_file(args, options, recognizer, new_editor, drawing)
    drawing.finish()
    return int(failed)


def _editors(
    args: argparse.Namespace, recognizer: Recognizer, profile: Profile | None
) -> Callable[[], Editor] | None:
    """What makes the editor of a file's words, if those are asked for."""
    lists = {"--lexicon": args.lexicon, "--vocabulary": args.vocabulary}
    given = [flag for flag, file in lists.items() if file is not None]
    if not (args.words or args.complete or given) and args.pause is None:
        return None
    if args.complete and not args.commands:
        raise SclairError("--complete works by the enter swipe; add --commands")
    if args.single and args.commands:
        raise SclairError("with --single --words the files spell one word; leave out --commands")
    pause = checked_pause(SPACE_SECONDS if args.pause is None else args.pause)
    if args.digits and args.commands:  # a gesture may switch to letters
        recognizer = Recognizer(args.model, profile=profile)
    if all(map(str.isdigit, recognizer.labels)) and args.digits:
        if given:
            raise SclairError(f"numbers are not corrected; leave out {given[0]} or --digits")
        return partial(Editor, pause=pause)
    own = {"vocabulary": args.vocabulary, "complete": args.complete}
    decoder = WordDecoder(recognizer.labels, args.lexicon, pause=pause, **own)
    for warning in decoder.warnings:
        complain(f"warning: {warning}")
    return partial(Editor, decoder)


def _letter_or_command(recognizer: Recognizer, recording: Recording) -> Result:
    """One movement: a command if it is found or enrolled as one, and otherwise a letter."""
    found, cut = recognizer.recognize(recording), recognizer.recognize(recording, single=True)
    best = max(found.commands or (), key=lambda command: command.confidence, default=None)
    read = best or cut.letters[0]
    if (name := read.letter.casefold()) in COMMANDS:
        read = Command(**vars(replace(read, letter=name)))
    return Result.of([read], cut.mounting, cut.warnings, commands=True)


def _each_file(
    args: argparse.Namespace,
    options: dict[str, Any],
    recognizer: Recognizer,
    new_editor: Callable[[], Editor] | None,
    drawing: Drawing,
) -> bool:
    failed = False
    for file in args.files:
        try:
            recording = read(file, **options)
            if args.single and args.commands:
                result = _letter_or_command(recognizer, recording)
            else:
                result = recognize_with_progress(recognizer, recording, args.single)
        except SclairError as error:
            failed = True
            complain(error)
            if args.json:
                print(json.dumps({"file": file, "text": "", "letters": [], "error": str(error)}))
            continue
        for remark in _remarks(result, args.json):
            complain(f"{file}: {remark}")
        told = _told(result, new_editor)
        if args.json:
            print(json.dumps({"file": file, **told}), flush=True)
        else:
            named = [f"<{one.command}>" for one in result.commands or () if args.single]
            text = "".join(named) or told["text"].removesuffix(BREAK)
            print(f"{file}: {text}" if len(args.files) > 1 else text, flush=True)
        if args.plot is not None:
            drawing.add_result(file, recording, result)
    return failed


def _one_word(
    args: argparse.Namespace,
    options: dict[str, Any],
    recognizer: Recognizer,
    new_editor: Callable[[], Editor],
    drawing: Drawing,
) -> bool:
    """A file that cannot be read is a missed letter, which the word may survive."""
    recordings, errors = [], []
    for file in args.files:
        try:
            recording = read(file, **options)
            letter_signal(recording)
        except SclairError as error:
            complain(error)
            errors.append(str(error))
        else:
            named = tuple(f"{file}: {warning}" for warning in recording.warnings)
            recordings.append(replace(recording, warnings=named))
    result = recognizer.spell(recordings)
    told = _told(result, new_editor) | ({"error": "; ".join(errors)} if errors else {})
    for remark in _remarks(result, args.json) if recordings else ():
        complain(remark)
    if args.json:
        print(json.dumps({"file": args.files[0], "files": args.files, **told}))
    elif recordings:
        print(told["text"])
    if args.plot is not None:
        for recording, letter in zip(recordings, result.letters, strict=True):
            drawing.add_result(recording.source, recording, replace(result, letters=(letter,)))
    return bool(errors)


def _told(result: Result, new_editor: Callable[[], Editor] | None) -> dict[str, Any]:
    if new_editor is None:
        return result.to_json()
    editor = new_editor()
    editor.write(result.written)
    return result.to_json() | {
        "text": editor.text,
        "raw": joined(entry.word.raw for entry in editor.entries),
        "words": [entry.word.to_json() for entry in editor.entries if entry.text != BREAK],
    }


def _remarks(result: Result, as_json: bool) -> list[str]:
    remarks = [f"warning: {warning}" for warning in result.warnings]
    axes, how = result.mounting.axes, result.mounting.how
    if as_json:
        return remarks
    if not result.written:
        remarks.append("no letters found; write larger, with the forearm, or see 'sclair inspect'")
    elif how == "unsure":
        remarks.append(f"unsure of the mounting, took --axes={axes}; pass --axes if you know it")
    elif how == "assumed":
        remarks.append(f"this model cannot find the mounting, took --axes={axes}")
    elif how == "found":
        remarks.append(f"found the mounting --axes={axes}")
    return remarks
