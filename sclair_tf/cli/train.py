"""sclair train"""

import argparse
from pathlib import Path
from statistics import mode
from typing import Any

import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.description import ModelInfo
from sclair_edge.motion.axes import OUR_AXES
from sclair_edge.motion.resample import resample
from sclair_edge.readers import read
from sclair_tf.cli import complain
from sclair_tf.cli.datasets import DATA_HELP, add_data_options, load_data, phrases_in
from sclair_tf.cli.picture_options import add_picture_options, picture_choices
from sclair_tf.cli.reading import reader_options
from sclair_tf.data import Letters
from sclair_tf.data.paths import load_paths
from sclair_tf.data.phrases import Phrase
from sclair_tf.extras import require
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training._encoder_file import FORMS, OrFile
from sclair_tf.training.few_takes_recipe import FEW, FewTakesRecipe
from sclair_tf.training.recipe import ALL_ENCODERS, LOSSES, TINY, Recipe
from sclair_tf.training.stream_recipe import FROM_PHRASES, SMALL, STREAM, TUNING, StreamRecipe

_SETTINGS = (
    "loss",
    "epochs",
    "seed",
    "learning_rate",
    "temperature",
    "two_stage",
    "rejection",
    "simulated",
    "steps",
    "per_class",
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("data", nargs="+", metavar="DATA", help=DATA_HELP)
    add(
        "-o", "--output", type=Path, required=True, metavar="RUN", help="folder; reuse it to resume"
    )
    encoders = (
        f"{', '.join(ALL_ENCODERS)} (default: compact), {STREAM} for fluent writing, "
        f"or your own as {FORMS}"
    )
    add(
        "--encoder",
        choices=OrFile((*ALL_ENCODERS, STREAM)),
        default="compact",
        metavar="NAME",
        help=encoders,
    )
    add("--loss", choices=LOSSES, help="default: supcon")
    add(
        "--epochs",
        type=int,
        metavar="N",
        help=f"default: {Recipe.epochs} for compact, {StreamRecipe.epochs} for {STREAM}",
    )
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--learning-rate", type=float, metavar="RATE", help="at its peak (default: the encoder's)")
    add("--temperature", type=float, metavar="T", help="of the contrastive loss")
    balanced = "letters of each class in a SCLAiR encoder's batch; 0: any (default: 4 for supcon)"
    add("--per-class", type=int, metavar="N", help=balanced)
    add("--no-score", action="store_true", help="do not train again for a held-out score")
    compact = parser.add_argument_group("the compact encoder").add_argument
    compact("--tiny", action="store_true", help="a quarter of the size, for small boards")
    scratch = f"even from under {FEW} takes a label, train all of it, as --tiny or --loss do"
    compact("--from-scratch", action="store_true", help=scratch)
    compact("--two-stage", action="store_true", default=None, help="train the head afterwards")
    compact("--validation", nargs="+", metavar="DATA", help="other writers, for the curves")
    compact("--background", nargs="+", default=[], metavar="FILE", help="movement to ignore")
    compact(
        "--simulated",
        type=float,
        metavar="SHARE",
        help=f"simulated letters per real one, for labels A to Z (default: {Recipe.simulated})",
    )
    compact(
        "--no-rejection",
        dest="rejection",
        action="store_false",
        default=None,
        help="do not learn to reject plain strokes; for gestures such as swipes",
    )
    about = (
        "takes --tiny, --epochs, --seed, --learning-rate, --validation, --background and "
        "--simulated too"
    )
    stream = parser.add_argument_group(f"the {STREAM} model", about).add_argument
    paths = "fingertip paths of whole words: a .npz for each writer, or a folder of them"
    stream("--paths", nargs="+", type=Path, default=[], metavar="NPZ", help=paths)
    stream(
        "--steps", type=int, metavar="N", help=f"batches an epoch (default: {StreamRecipe.steps})"
    )
    start = "go on from this stream model's weights; stream and small name the shipped ones"
    stream("--start", type=Path, metavar="M.keras", help=start)
    stream("--teacher", type=Path, metavar="M.keras", help="also learn this stream model's outputs")
    add_picture_options(parser)
    add_data_options(parser)


def _chosen(args: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _SETTINGS if (value := getattr(args, name)) is not None}


def _recipe(args: argparse.Namespace) -> Recipe | StreamRecipe:
    chosen = _chosen(args)
    if args.tiny:
        if args.encoder not in ("compact", STREAM):
            raise SclairError(f"{args.encoder}: has no tiny form; leave out --tiny or --encoder")
        chosen = {**(SMALL if args.encoder == STREAM else TINY), **chosen}
    if args.encoder != STREAM:
        if args.paths or args.start or args.teacher or "steps" in chosen:
            raise SclairError(
                "--teacher, --paths, --steps and --start are for the stream model; "
                f"add --encoder {STREAM}"
            )
        return Recipe.of(args.encoder, **chosen, **picture_choices(args))
    chosen |= picture_choices(args)
    if others := sorted(set(chosen) - set(StreamRecipe().settings())):
        raise SclairError(f"{STREAM}: has no setting for {', '.join(others)}; leave that flag out")
    return StreamRecipe(**chosen)


def _for_few_takes(args: argparse.Namespace, letters: Letters) -> FewTakesRecipe | None:
    """Unless there are enough, or a flag or the run's folder speaks of training a whole network."""
    chosen = _chosen(args)
    whole = args.from_scratch or args.tiny or set(chosen) - {"epochs", "seed", "learning_rate"}
    if whole or args.encoder != "compact" or (args.output / "encoder.checkpoint.npz").exists():
        return None
    few = letters.mountings and len(letters) < FEW * len(letters.labels)
    return FewTakesRecipe(**chosen) if few else None


def _background(args: argparse.Namespace, letters: Letters) -> list[np.ndarray]:
    """In our axes. It is taken to be recorded with the mounting of most writers."""
    axes = args.axes or mode(letters.mountings.values() or [OUR_AXES])
    return [
        resample(read(path, **reader_options(args)).remounted(axes)) for path in args.background
    ]


def _train_on_phrases(args: argparse.Namespace, phrases: list[Phrase]) -> None:
    if args.encoder != STREAM:
        raise SclairError(f"{args.data[0]}: holds phrases; add --encoder {STREAM} --start {STREAM}")
    unused = [
        name for name in ("paths", "teacher", "validation", "simulated") if getattr(args, name)
    ]
    if unused or (args.tiny and args.start):
        raise SclairError(f"--{[*unused, 'tiny'][0]}: does not apply here; leave it out")
    usual = TUNING if args.start else FROM_PHRASES | (SMALL if args.tiny else {})
    recipe = StreamRecipe(**usual | _chosen(args))
    options = reader_options(args)
    background = [
        resample(read(path, **options).remounted(args.axes or OUR_AXES)) for path in args.background
    ]
    start_tensorflow("sclair train", small_network=True)
    from sclair_tf.training._phrases import train_on_phrases

    start = _stream_model(args.start) if args.start else None
    train_on_phrases(phrases, recipe, args.output, args.axes, background, start)
    writers = ", ".join(dict.fromkeys(phrase.writer for phrase in phrases))
    print(f"{args.output / 'model.keras'}: trained on {len(phrases)} phrases of {writers}")
    print("no held-out score; run 'sclair evaluate' on other phrases, with it as --model")


def _stream_model(path: Path) -> tuple[Any, ModelInfo]:
    from sclair_tf.keras_file import load_model

    model, info = load_model(path)
    if info.features != StreamRecipe.features:
        raise SclairError(f"{path}: is no stream model; give one, such as stream.keras")
    return model, info


def run(args: argparse.Namespace) -> None:
    require("train", "sclair train", "tensorflow", "keras", "matplotlib")
    recipe: Recipe | StreamRecipe | FewTakesRecipe = _recipe(args)
    if phrases := phrases_in(args.data, args):
        _train_on_phrases(args, phrases)
        return
    paths = load_paths(*args.paths)
    letters = load_data(args.data, args)
    recipe = _for_few_takes(args, letters) or recipe
    validation = load_data(args.validation, args) if args.validation else None
    background = _background(args, letters)
    start_tensorflow("sclair train", small_network=args.encoder in ("compact", STREAM))
    from sclair_tf.training import held_out
    from sclair_tf.training.train import train

    roles = {"start": args.start, "teacher": args.teacher}
    lent = {role: _stream_model(path)[0] for role, path in roles.items() if path}
    model, info = train(
        letters,
        recipe,
        args.output,
        validation=validation,
        background=background,
        paths=paths,
        **lent,
    )
    if len(info.writers) == 1:
        complain(f"warning: {letters.name}: has one writer, so the model may suit nobody else")
    print(
        f"{args.output / 'model.keras'}: {len(info.labels)} labels, "
        f"trained on {len(letters)} letters of {len(info.writers)} writers"
    )
    if isinstance(recipe, FewTakesRecipe):
        print("so few takes train only a new head on the shipped encoder; see --from-scratch")
    for axes in dict.fromkeys(info.mountings.values()):
        writers = [writer for writer, own in info.mountings.items() if own == axes]
        print(f"mounting: --axes={axes} for {', '.join(writers)}", flush=True)
    if isinstance(recipe, StreamRecipe) or args.no_score:
        return
    score = None
    if validation is not None:
        score = held_out.on_validation(model, info, validation)
    elif letters.mountings and recipe.encoder == "compact":
        score = held_out.by_training_again(letters, recipe, args.output / "held-out", background)
    if score and score.takes:
        share = score.right / score.takes
        print(f"held out by {score.by}: {share:.1%} of {score.takes} takes are read rightly")
    else:
        print("no held-out score; run 'sclair evaluate' on other takes")
