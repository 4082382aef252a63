"""sclair contour"""

import argparse
import json

import numpy as np

from sclair_edge import Recognizer, Recording, SclairError, read
from sclair_edge.contour import METHODS, trace_letters
from sclair_edge.contour.activity import ACTIVE_ACCELERATION
from sclair_edge.contour.facing import initial_gestures
from sclair_edge.contour.magnetometer import read_magnetometer
from sclair_edge.motion.axes import OUR_AXES, parse_axes
from sclair_edge.motion.geometry import norm
from sclair_edge.motion.recording import GRAVITY
from sclair_edge.motion.resample import RATE
from sclair_edge.spotting.single import LONGEST_SECONDS, SHORTEST_SECONDS, letter_signal
from sclair_tf.cli import complain
from sclair_tf.cli.drawing import Drawing
from sclair_tf.cli.reading import add_reader_options, reader_options
from sclair_tf.cli.recognize import recognize_with_progress
from sclair_tf.plots.stroke_text import Stroke

_NO_TURNING = 0.1  # rad/s


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a file, folder or zip; - is stdin")
    add("--single", action="store_true", help="each file is one letter, or any other shape")
    add("--axes", help="the device axes that are our x, y, z, as in -y,x,z (default: find them)")
    add("--method", choices=METHODS, default=METHODS[0], help=f"default: {METHODS[0]}")
    add("--json", action="store_true", help="print one line of JSON for each file")
    add("-o", "--output", help="draw to this .png, .svg or .pdf, not the terminal")
    add_reader_options(parser)


def run(args: argparse.Namespace) -> int:
    drawing, recognizer = Drawing(args.output), Recognizer(axes=args.axes)
    options, failed = reader_options(args), False
    for file in args.files:
        try:
            strokes = _strokes(file, read(file, **options), recognizer, args)
        except SclairError as error:
            failed = True
            complain(error)
            if args.json:
                print(json.dumps({"file": file, "contours": [], "error": str(error)}))
            continue
        if args.json:
            contours = [stroke.points.round(4).tolist() for stroke in strokes]
            print(json.dumps({"file": file, "contours": contours}, allow_nan=False), flush=True)
        elif strokes and not args.output and len(args.files) > 1:
            print(f"{file}:")
        if args.output or not args.json:
            drawing.add(file, strokes)
    drawing.finish()
    return int(failed)


def _strokes(
    file: str, recording: Recording, recognizer: Recognizer, args: argparse.Namespace
) -> list[Stroke]:
    for warning in recording.warnings:
        complain(f"{file}: warning: {warning}")
    # Means, not sizes: a z-scored letter is about 1 in size, but has no up.
    stretches = np.array_split(recording.acc, min(int(recording.duration / 3) + 1, len(recording)))
    weight = np.median([norm(part.mean(axis=0)) for part in stretches]) / GRAVITY
    if not 0.5 < weight < 2.5:
        raise SclairError(
            f"{file}: its acceleration averages {weight:.2f} g, not about 1, so up and distance "
            "are unknown; give a recording with gravity in physical units, or check --acc-unit"
        )
    axes, spans = args.axes or OUR_AXES, None
    if not (args.single and _only_slides(recording)):
        letter = _after_gestures(recording, axes) if args.single else recording
        result = recognize_with_progress(recognizer, letter, args.single)
        axes = result.mounting.axes
        spans = None if args.single else [(one.start, one.end) for one in result.letters]
        if spans == []:
            complain(f"{file}: no letters found; rest half a second around each, or use --single")
        elif result.mounting.how == "unsure":
            complain(f"{file}: unsure of the mounting, took --axes={axes}; pass --axes if known")
    field = None
    if args.method == "paper" and file != "-":
        field = read_magnetometer(file, **reader_options(args))
    if field is not None:
        field[:, 1:] = field[:, 1:] @ parse_axes(axes).T
    contours = trace_letters(recording.remounted(axes), spans, args.method, field)
    captions = [f"{start:.1f} s" for start, _ in spans] if spans is not None else [""]
    return list(map(Stroke, contours, captions))


def _only_slides(recording: Recording) -> bool:
    """A sensor that moves without turning gives the recogniser nothing, but can be traced."""
    return bool(
        SHORTEST_SECONDS < recording.duration < LONGEST_SECONDS
        and norm(recording.gyro.std(axis=0)) < _NO_TURNING
        and norm(recording.acc.std(axis=0)) > ACTIVE_ACCELERATION / 4
    )


def _after_gestures(recording: Recording, axes: str) -> Recording:
    signal = letter_signal(recording.remounted(axes))
    gestures = initial_gestures(signal, len(signal))
    start = recording.time[0] + (gestures.over / RATE if gestures else 0)
    return recording.between(start, recording.time[-1])
