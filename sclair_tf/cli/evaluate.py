"""sclair evaluate"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

from sclair_edge import Recognizer, SclairError, WordDecoder
from sclair_edge.features.causal import CAUSAL
from sclair_edge.models.model import is_stream_model
from sclair_tf._progress import progress_bar
from sclair_tf.cli import complain
from sclair_tf.cli.datasets import DATA_HELP, add_data_options, load_data, phrases_in
from sclair_tf.cli.profiles import open_profile
from sclair_tf.data.phrases import Phrase
from sclair_tf.evaluation import evaluate, open_model
from sclair_tf.phrase_scores import evaluate_phrases
from sclair_tf.quiet import start_tensorflow

_FOR_PHRASES = "profile", "lexicon", "vocabulary"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", nargs="+", metavar="DATA", help=DATA_HELP)
    model = ".tflite, .keras, tiny or small (default: letters, and for phrases stream)"
    parser.add_argument("--model", metavar="M", help=model)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("for phrases").add_argument
    add("--profile", type=Path, help="from 'sclair enroll'")
    add("--lexicon", metavar="FILE", help="their words, one a line, if not English")
    add("--vocabulary", metavar="FILE", help="words to add to the lexicon's")
    add_data_options(parser)


def run(args: argparse.Namespace) -> None:
    if phrases := phrases_in(args.data, args):
        _score_phrases(phrases, args)
        return
    if flags := [name for name in _FOR_PHRASES if getattr(args, name)]:
        raise SclairError(f"--{flags[0]}: is for phrases; give a NAME.phrases, or leave it out")
    predict, info = open_model(args.model)
    letters = load_data(args.data, args, info)
    report = evaluate(predict, info, letters)
    if report["trained_on"]:
        complain(
            f"warning: the model trained on {len(report['trained_on'])} of these "
            f"{len(report['per_writer'])} writers, so new writers will score lower"
        )
    print(json.dumps(report) if args.json else "\n".join(_lines(report)))


def _score_phrases(phrases: list[Phrase], args: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        model = _as_tflite(args.model, Path(folder))
        profile = open_profile(args.profile, None if is_stream_model(model) else model)
        recognizer = Recognizer(model, axes=args.axes, profile=profile)
    decoder = WordDecoder(recognizer.labels, args.lexicon, vocabulary=args.vocabulary)
    for warning in decoder.warnings:
        complain(f"warning: {warning}")
    progress = progress_bar(phrases, "reading", unit="phrase", delay=1, leave=False)
    report = evaluate_phrases(progress, recognizer, decoder)
    for phrase in phrases:
        for warning in phrase.recording.warnings:
            complain(f"{phrase.recording.source}: warning: {warning}")
    print(json.dumps(report) if args.json else "\n".join(_phrase_lines(report)))


def _as_tflite(model: str | None, folder: Path) -> str | Path | None:
    if model is None or Path(model).suffix != ".keras":
        return model
    start_tensorflow(f"{model}: a .keras model")
    from sclair_tf.export.stream import convert
    from sclair_tf.keras_file import load_model

    network, info = load_model(model)
    if info.features != CAUSAL:
        raise SclairError(f"{model}: reads cut letters; give its .tflite from 'sclair export'")
    (folder / "model.tflite").write_bytes(convert(network, info))
    return folder / "model.tflite"


def _phrase_lines(report: dict[str, Any]) -> list[str]:
    rows = [*report["per_writer"].items(), ("in all", report)]
    width = max(len(name) for name, _ in rows)
    lines = [f"{'':<{width}}  phrases  word error  letter error  words a minute"]
    for name, own in rows:
        pace = "-" if own["words_per_minute"] is None else f"{own['words_per_minute']:.1f}"
        errors = f"{own['word_error']:10.1%}  {own['letter_error']:12.1%}"
        lines.append(f"{name:<{width}}  {own['phrases']:7}  {errors}  {pace:>14}")
    if report["confusions"]:
        lines += ["", "most confused"]
    for written, read, errors in map(dict.values, report["confusions"][:5]):
        lines.append(f"  {errors:4}  {written or 'nothing'} read as {read or 'nothing'}")
    return lines


def _lines(report: dict[str, Any]) -> list[str]:
    lines = [f"accuracy {report['accuracy']:.2%} on all {report['letters']} letters"]
    if 0 < report["recovered_letters"] < report["letters"]:
        accuracy, count = report["recovered_accuracy"], report["recovered_letters"]
        lines.append(f"         {accuracy:.2%} on the {count} with recovered units")
    for sensor, accuracy in report.get("per_sensor", {}).items():
        lines.append(f"         {accuracy:.2%} from the {sensor} alone")
    width = max(map(len, report["per_writer"]))
    lines += ["", "per writer"]
    for writer, accuracy in report["per_writer"].items():
        known = "  (trained on)" if writer in report["trained_on"] else ""
        axes = f"  --axes={report['mountings'][writer]}" if writer in report["mountings"] else ""
        lines.append(f"  {writer:<{width}}  {accuracy:6.1%}{known}{axes}")
    if report["confused_pairs"]:
        lines += ["", "most confused"]
    for entry in report["confused_pairs"][:5]:
        lines.append(
            f"  {'/'.join(entry['pair'])}  {entry['errors']:4}  {entry['share']:.0%} of errors"
        )
    return lines
