"""sclair export"""

import argparse
from pathlib import Path

from sclair_edge import Profile, SclairError
from sclair_edge.core.settings import LEAST_BELIEF
from sclair_edge.features.causal import CAUSAL
from sclair_edge.models.model import Model, Opened, model_path, shipped
from sclair_edge.motion.axes import parse_axes
from sclair_edge.stream.network import StreamModel
from sclair_edge.system import atomic
from sclair_edge.text.lexicon import Lexicon, open_lexicon
from sclair_tf.cli import complain
from sclair_tf.cli.datasets import DATA_HELP, add_data_options, load_data, phrases_in
from sclair_tf.cli.profiles import open_profile
from sclair_tf.firmware import bundle
from sclair_tf.quiet import start_tensorflow
from sclair_tf.web.build import web_setup
from sclair_tf.web.site import write_site

_FOR_FIRMWARE = "profile", "lexicon", "threshold", "engine"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    model = "a .keras file; for a device also a .tflite, small, letters or tiny, or leave it out"
    add("model", type=Path, nargs="?", metavar="MODEL", help=model)
    add("--data", nargs="+", help=f"real letters to calibrate on: {DATA_HELP}")
    add("-o", "--output", type=Path, metavar="M.tflite")
    add("--precision", choices=["int8", "float16", "float32"], default="int8", help="default: int8")
    add(
        "--min-agreement",
        type=float,
        default=0.97,
        metavar="SHARE",
        help="fail unless this share of letters gets the same label as from Keras (default: 0.97)",
    )
    firmware = "write C sources for a microcontroller; --axes is then also the watch's mounting"
    add("--firmware", type=Path, metavar="DIR", help=firmware)
    add("--profile", type=Path, help="from 'sclair enroll', to build into the firmware")
    words = "the words of the firmware or site: your list, english (4 MB) or english-small (1 MB)"
    add("--lexicon", metavar="FILE", help=words)
    sure = f"as for 'sclair recognize', to build into the firmware (default: {LEAST_BELIEF})"
    add("--threshold", type=float, metavar="P", help=sure)
    engine = "what runs the firmware's model: micro is TFLite Micro (default), c is generated code"
    add("--engine", choices=["micro", "c"], help=engine)
    web = (
        "write the live page as a static site, which recognises in the browser; a MODEL needs clang"
    )
    add("--web", type=Path, metavar="DIR", help=web)
    add_data_options(parser)


def run(args: argparse.Namespace) -> None:
    if getattr(args, "web", None):
        _write_site(args)
        return
    if args.model is not None:
        args.model = model_path(args.model, ".keras" if args.data else ".tflite")
    converting = args.model is not None and args.model.suffix.lower() != ".tflite"
    _check(args, converting)
    profile = open_profile(args.profile, args.model)
    file = _convert(args) if converting else args.model or shipped("stream.tflite")
    if args.firmware:
        model = StreamModel(file) if Opened(file).info.features == CAUSAL else Model(file)
        lexicon = open_lexicon(model.info.labels, args.lexicon) if args.lexicon else None
        _write_firmware(args, model, profile, lexicon)


def _write_site(args: argparse.Namespace) -> None:
    others = "data", "output", "firmware", "axes", "profile", "threshold", "engine"
    if any(getattr(args, name) is not None for name in others):
        raise SclairError("--web: takes a stream model's .tflite and --lexicon; give nothing else")
    model = args.model and StreamModel(model_path(args.model, ".tflite"))
    size = write_site(args.web, web_setup(model, args.lexicon) if model or args.lexicon else None)
    print(f"wrote      {args.web}, {size / 1e6:.1f} MB; put it on any host that has HTTPS, or try")
    print(f"           python -m http.server --bind 127.0.0.1 --directory {args.web}")


def _check(args: argparse.Namespace, converting: bool) -> None:
    if args.firmware:
        bundle.check_folder(args.firmware)
        if args.precision != "int8":
            raise SclairError(f"--precision {args.precision}: firmware needs int8; leave it out")
    elif not converting:
        raise SclairError("export: give a .keras model to convert, or --firmware DIR or --web DIR")
    elif flags := [name for name in _FOR_FIRMWARE if getattr(args, name) is not None]:
        raise SclairError(f"--{flags[0]}: goes only into firmware; add --firmware DIR")
    if args.threshold is not None and not 0 <= args.threshold <= 1:
        raise SclairError(f"--threshold={args.threshold:g} is no chance; give 0 to 1, as in 0.7")
    if args.axes is not None:
        parse_axes(args.axes)
    if not converting:
        if args.data or args.output:
            raise SclairError("--data and -o are for a .keras model; name one, or leave them out")
    elif not args.data and args.model.suffix.lower() != ".keras" and not args.model.exists():
        raise SclairError(
            f"{args.model}: no such file; give one, or stream, small, letters or tiny"
        )
    elif not args.data:
        raise SclairError(f"{args.model}: needs letters to calibrate on; add --data DATA")
    elif not args.output and not args.firmware:
        raise SclairError(f"{args.model}: has nowhere to go; add -o M.tflite or --firmware DIR")
    elif args.output and args.output.resolve() == args.model.resolve():
        raise SclairError(f"{args.output}: would replace the Keras model; name a .tflite file")


def _convert(args: argparse.Namespace) -> bytes:
    start_tensorflow("sclair export")
    from sclair_tf import keras_file
    from sclair_tf.export import export

    model, info = keras_file.load_model(args.model)
    if args.firmware:
        bundle.check_features(info, args.model)
    letters = phrases_in(args.data, args) or load_data(args.data, args, info)
    result = export(model, info, letters, args.precision)
    print(f"size       {len(result.content) / 1000:.1f} KB, {result.precision}")
    print(f"operators  {', '.join(result.operators)}")
    print(f"agreement  {result.agreement:.2%} with Keras on {result.compared} letters")
    if result.agreement < args.min_agreement:
        raise SclairError(
            f"{args.output or args.firmware}: not written, as it agrees with {args.model} on only "
            f"{result.agreement:.1%}; train longer, calibrate on the training data, "
            "or use --precision float16"
        )
    if args.output:
        atomic.write_bytes(args.output, result.content)
        print(f"wrote      {args.output}")
    return result.content


def _write_firmware(
    args: argparse.Namespace,
    model: Model | StreamModel,
    profile: Profile | None,
    lexicon: Lexicon | None,
) -> None:
    source = args.model or "the shipped model"
    threshold = LEAST_BELIEF if args.threshold is None else args.threshold
    generated = args.engine == "c"
    made = bundle.bundle_of(
        model, source, args.axes, profile, lexicon=lexicon, threshold=threshold, generated=generated
    )
    for path in made.write(args.firmware):
        complain(f"{path}: is your own, and was kept; it must build every sclair*.c")
    how = "measured on TFLite Micro" if made.measured else "estimated ([firmware] would measure it)"
    for one in made.networks:
        print(f"model      {len(one.model.content)} bytes; {', '.join(one.graph.operators)}")
        print(f"work       {one.graph.multiply_accumulates:,} multiply-accumulates a run")
        if not generated:
            print(f"arena      {one.arena} bytes {how}, and {one.headroom} to spare")
    if lexicon:
        print(f"words      {len(lexicon.shares()):,}")
    print(f"axes       {made.axes}")
    print(f"wrote      {args.firmware}; start with its README.md")
    if lexicon and lexicon.left_out:
        complain(
            f"{args.lexicon}: left out {len(lexicon.left_out)} that the labels cannot spell, "
            f"such as {lexicon.left_out[0][:40]!r}"
        )
    if isinstance(model, Model) and not model.rejects:
        complain(f"{source}: never learnt to reject, so other movement will be read as letters too")
