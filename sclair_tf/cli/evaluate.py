"""sclair evaluate"""

import argparse
import json
from typing import Any

from sclair_tf.cli import complain
from sclair_tf.cli.datasets import DATA_HELP, add_data_options, load_data
from sclair_tf.evaluation import evaluate, open_model


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", nargs="+", metavar="DATA", help=DATA_HELP)
    parser.add_argument("--model", metavar="M", help=".tflite, .keras or tiny (default: letters)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_data_options(parser)


def run(args: argparse.Namespace) -> None:
    predict, info = open_model(args.model)
    letters = load_data(args.data, args, info)
    report = evaluate(predict, info, letters)
    if report["trained_on"]:
        complain(
            f"warning: the model trained on {len(report['trained_on'])} of these "
            f"{len(report['per_writer'])} writers, so new writers will score lower"
        )
    print(json.dumps(report) if args.json else "\n".join(_lines(report)))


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
