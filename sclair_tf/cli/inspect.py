"""sclair inspect"""

import argparse
from pathlib import Path

import numpy as np

from sclair_edge import Recognizer, read
from sclair_edge.motion.geometry import norm
from sclair_edge.motion.recording import GRAVITY
from sclair_tf.cli.profiles import open_profile
from sclair_tf.cli.reading import reader_options
from sclair_tf.cli.recognize import add_recognizer_options, recognize_with_progress
from sclair_tf.extras import require
from sclair_tf.plots import sketch


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file, folder or zip; - is stdin")
    parser.add_argument("-o", "--output", type=Path, help="also plot to this .png, .svg or .pdf")
    add_recognizer_options(parser)


def run(args: argparse.Namespace) -> None:
    if args.output:
        require("plot", f"{args.output}: a picture", "matplotlib")
    profile = open_profile(args.profile, args.model)
    recognizer = Recognizer(args.model, axes=args.axes, profile=profile)
    recording = read(args.file, **reader_options(args))
    result = recognize_with_progress(recognizer, recording, args.single)
    facts = [
        ("file", args.file),
        *recording.understood.items(),
        ("samples", f"{len(recording)} over {recording.duration:.1f} s, {recording.rate:.1f} Hz"),
        ("median |a|", f"{np.median(norm(recording.acc)) / GRAVITY:.2f} g (about 1 is right)"),
        ("peak |ω|", f"{norm(recording.gyro).max():.1f} rad/s (writing gives 1 to 7)"),
        ("mounting", f"--axes={result.mounting.axes} ({result.mounting.how})"),
        *(("warning", warning) for warning in result.warnings),
        ("text", result.text or "(no letters)"),
    ]
    width = max(len(name) for name, _ in facts)
    print("\n".join(f"{name:<{width}}  {value}" for name, value in facts))
    print(f"\n{sketch(recording, result.letters)}\n")
    for letter in result.letters:
        print(
            f"{letter.start:8.2f} to {letter.end:.2f} s  {letter.letter}  {letter.confidence:.0%}"
        )
    if args.output:
        from sclair_tf.plots.signal import plot_signal

        plot_signal(recording, result, args.output)
        print(f"wrote {args.output}")
