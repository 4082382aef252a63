"""sclair enroll"""

import argparse
from pathlib import Path

from tqdm import tqdm

from sclair_edge import SclairError, enroll
from sclair_edge.profiles.profile import model_for
from sclair_tf.cli import complain
from sclair_tf.cli.profiles import open_profile
from sclair_tf.cli.reading import add_reader_options, reader_options


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", help="laid out as <label>/*.csv, one take a file")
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
    earlier = open_profile(args.profile, args.model)
    with tqdm(desc=args.folder, unit="take", delay=2, leave=False, disable=None) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        profile = enroll(
            args.folder,
            model=args.model,
            axes=args.axes,
            profile=earlier,
            progress=progress,
            **reader_options(args),
        )
    profile.save(output)
    for warning in profile.warnings:
        complain(f"warning: {warning}")
    count = sum(len(own.embeddings) for own in profile.takes.values())
    print(f"{output}: {count} take(s) of {' '.join(profile.takes)}, with --axes={profile.axes}")
    known = model_for(profile, args.model).info.labels
    if gestures := [label for label in profile.takes if label not in known]:
        print(f"gestures of your own: {', '.join(gestures)}")
