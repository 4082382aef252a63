"""Looking at sclair as a user of a release would: by that release's names alone.

The record scripts ask the release and the tests ask today's code, both through here.
"""

import argparse
import io
import json
import pkgutil
import runpy
import zipfile
from contextlib import redirect_stdout
from inspect import signature
from pathlib import Path
from unittest import mock

from sclair_tf.cli import main

FILES = Path(__file__).with_name("files")
HELLO = FILES / "hello.csv"
TAKES = sorted(FILES.glob("takes/*/*/*.csv"))
LATER_FILES = FILES.with_name("268d622") / "files"
RELEASES = {"3162f59": FILES, "268d622": LATER_FILES}


def offered(release):
    return json.loads(RELEASES[release].with_name("offered.json").read_text())


def sclair(*arguments, status=0):
    with redirect_stdout(io.StringIO()) as printed:
        assert main([str(argument) for argument in arguments]) == status
    return printed.getvalue()


def json_lines(*arguments, status=0):
    return [json.loads(line) for line in sclair(*arguments, "--json", status=status).splitlines()]


def arguments_of(name):
    """Those that can be given by position, those only by keyword, and those that must be given."""
    plain = [
        one
        for one in signature(pkgutil.resolve_name(name)).parameters.values()
        if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
    ]
    return {
        "positional": [one.name for one in plain if one.kind != one.KEYWORD_ONLY],
        "keyword": [one.name for one in plain if one.kind == one.KEYWORD_ONLY],
        "required": [one.name for one in plain if one.default is one.empty],
    }


class _Parsing(BaseException):
    """Stops a command before it does any work, and carries its parser."""


def flags_of(command):
    """Each flag and choice of `sclair NAME`, or of a module that parses its arguments."""

    def stop(parser, *_):
        raise _Parsing(parser)

    program, *words = command.split()
    try:
        with mock.patch.object(argparse.ArgumentParser, "parse_args", stop):
            main(words) if program == "sclair" else runpy.run_module(program, run_name="__main__")
    except _Parsing as stopped:
        return sorted(_flags(stopped.args[0]))
    raise AssertionError(f"{command} parses no arguments")


def _flags(parser):
    for action in parser._actions:
        yield from action.option_strings
        for choice in action.choices or ():
            yield " ".join([*action.option_strings[-1:], str(choice)])
            if isinstance(action, argparse._SubParsersAction):
                inner = _flags(action.choices[choice])
                yield from (f"{choice} {flag}" for flag in inner if flag not in ("-h", "--help"))


def json_keys(folder, release="3162f59"):
    """The keys of each kind of JSON that the commands give, as paths such as letters.start."""
    sclair("enroll", FILES / "takes" / "ann", "--axes=x,y,z", "-o", folder / "new.profile")
    with zipfile.ZipFile(_saved_again(folder)) as archive:
        description = json.loads(archive.read("sclair.json"))
    missing = folder / "missing.csv"
    documents = {
        "recognize": json_lines("recognize", HELLO),
        "recognize, failing": json_lines("recognize", missing, status=1),
        "recognize --words": json_lines("recognize", HELLO, "--words"),
        "recognize --single --words": json_lines(
            "recognize", *TAKES[:2], missing, "--single", "--words", status=1
        ),
        "contour": json_lines("contour", HELLO, missing, status=1),
        "evaluate": json_lines("evaluate", FILES / "takes", "--model", FILES / "model.tflite"),
        "profile": json.loads((folder / "new.profile").read_text()),
        "model description": description,
    }
    if release != "3162f59":
        documents |= _later_documents(folder)
    return {kind: sorted(set(_keys(document))) for kind, document in documents.items()}


def _later_documents(folder):
    from sclair_edge import read
    from tests.tf.live.devices import Server, apple_watch, messages, rested, until

    edited, learnt = folder / "edited.csv", folder / "learnt.profile"
    sclair("simulate", "HELLO WORLD <delete> <digits> 4", "-o", edited)
    sclair("enroll", "--writing", HELLO, "-o", learnt)
    server = Server(folder, "--stdout")
    try:
        server.send(messages(apple_watch(rested(read(edited)))))
        until(lambda: server.raw_text().endswith("4"))
    finally:
        server.stop()
    events = [json.loads(line) for line in server.output.splitlines()]
    return {
        "recognize --commands": json_lines("recognize", edited, "--commands", "--words"),
        "profile from writing": json.loads(learnt.read_text()),
        **{
            f"live --stdout, {kind}": [event for event in events if event["event"] == kind]
            for kind in ("letter", "command", "word", "mode", "text")
        },
    }


def _saved_again(folder):
    from sclair_tf.keras_file import load_model, save_model

    save_model(*load_model(FILES / "model.keras"), folder / "again.keras")
    return folder / "again.keras"


def _keys(value, above=""):
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, above)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield above + key
            yield from _keys(item, f"{above}{key}.")


def readings():
    """What each stored file makes of the stored takes: a row of probabilities for each."""
    from sclair_edge import Recognizer
    from sclair_tf import data, keras_file

    def singly(recognizer):
        results = [recognizer.recognize(take, single=True) for take in TAKES]
        return [result.letters[0].probabilities.tolist() for result in results]

    model, info = keras_file.load_model(FILES / "model.keras")
    features = data.load(FILES / "takes").features(info.features)
    return {
        "ann.profile": singly(Recognizer(profile=FILES / "ann.profile")),
        "model.tflite": singly(Recognizer(FILES / "model.tflite", axes="x,y,z")),
        "model.keras": keras_file.predict(model, features)["probabilities"].tolist(),
    }
