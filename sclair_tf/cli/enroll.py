"""sclair enroll"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tqdm import tqdm

from sclair_edge import Profile, SclairError, enroll, enroll_writing
from sclair_edge.models.model import is_stream_model
from sclair_edge.profiles.backups import save_over
from sclair_edge.profiles.profile import model_for
from sclair_tf.cli import complain
from sclair_tf.cli.datasets import phrases_in
from sclair_tf.cli.profiles import open_profile
from sclair_tf.cli.reading import add_reader_options, reader_options


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    folder = "laid out as <label>/*.csv, one take a file; or a NAME.phrases, which adds to -o"
    add("folder", nargs="?", metavar="FOLDER", help=folder)
    writing = "recordings of ordinary sentences, unlabelled; without FOLDER they add to -o"
    add("--writing", nargs="+", metavar="FILE", help=writing)
    add("--lexicon", metavar="FILE", help="the words of --writing, one a line, if not English")
    add("-o", "--output", type=Path, metavar="PROFILE", help="the file to write, as in me.profile")
    add("--profile", type=Path, help="add to this profile (in place, unless -o is given)")
    add("--axes", help="the device axes that are our x, y, z, as in -y,x,z (default: find them)")
    add("--model", metavar="M", help="a .tflite from 'sclair export' (default: the shipped one)")
    add_reader_options(parser)


def run(args: argparse.Namespace) -> None:
    output = args.output or args.profile
    if output is None:
        raise SclairError(
            "there is nowhere to write; pass -o me.profile, or --profile to add to one"
        )
    if args.folder is None and not args.writing:
        raise SclairError("there is nothing to enrol; give a FOLDER of takes, or --writing FILE...")
    phrases = phrases_in([args.folder], args) if args.folder else []
    if len(writers := sorted({phrase.writer for phrase in phrases})) > 1:
        raise SclairError(
            f"{args.folder}: has several writers; give one's, as in {writers[0]}.phrases"
        )
    takes = None if phrases else args.folder
    if args.lexicon and not args.writing:
        raise SclairError("--lexicon: is for sentences; add --writing FILE..., or leave it out")
    # Takes make a profile anew, but sentences alone could not replace what it holds.
    extended = args.profile or (output if takes is None and output.exists() else None)
    model = None if is_stream_model(args.model) else args.model
    profile = open_profile(extended, model)
    warnings: list[str] = []
    if phrases:
        _, texts, recordings = zip(*phrases, strict=True)
        make = partial(enroll_writing, recordings, texts=texts, profile=profile, model=args.model)
        profile = _made(args, args.folder, make)
        warnings += profile.warnings
    if takes is not None:
        make = partial(enroll, args.folder, profile=profile, model=model)
        profile = _made(args, args.folder, make)
        warnings += profile.warnings
    if args.writing:
        make = partial(
            enroll_writing, args.writing, profile=profile, model=args.model, lexicon=args.lexicon
        )
        profile = _made(args, "reading", make)
        warnings += profile.warnings
    assert profile is not None
    network = model_for(profile, model)
    in_place = extended is not None and extended.resolve() == output.resolve()
    profile, notes = save_over(output, profile, network, extends=in_place)
    for warning in warnings:
        complain(f"warning: {warning}")
    print(f"{output}: {_contents(profile)}, with --axes={profile.axes}")
    if gestures := [label for label in profile.takes if label not in network.info.labels]:
        print(f"gestures of your own: {', '.join(gestures)}")
    for note in notes:
        print(note)


def _made(args: argparse.Namespace, name: str, make: Callable[..., Profile]) -> Profile:
    with tqdm(desc=name, unit="file", delay=2, leave=False, disable=None) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        return make(axes=args.axes, progress=progress, **reader_options(args))


def _contents(profile: Profile) -> str:
    return " and ".join(
        f"{sum(len(own.embeddings) for own in takes.values())} {kind} of {' '.join(takes)}"
        for kind, takes in (("take(s)", profile.takes), ("learnt take(s)", profile.learnt_letters))
        if takes
    )
