"""Each encoder as TFLite: size, accuracy beside Keras, latency, and its arena on TFLite Micro."""

import argparse
import json
import time
from pathlib import Path
from typing import Any

import numpy as np

from experiments.runner.cell import Cell
from experiments.runner.command import add_folders
from experiments.runner.protocols import Job
from experiments.runner.store import Store
from sclair_edge.models.model import Model
from sclair_edge.system import atomic
from sclair_tf.extras import require
from sclair_tf.firmware.micro import on_micro
from sclair_tf.quiet import start_tensorflow
from sclair_tf.training.recipe import LOSSES, PAPER_ENCODERS, PRECISIONS

_EVERY = 3  # int16 kernels take tens of milliseconds a letter


def latency_ms(model: Model, features: np.ndarray) -> float:
    """The median CPU time of one thread, which other work on the machine disturbs least."""
    times = []
    for letter in features[:50]:
        started = time.thread_time()
        model.predict(letter[None])
        times.append(time.thread_time() - started)
    return round(1000 * float(np.median(times)), 2)


def measure(job: Job) -> dict[str, Any]:
    from sclair_tf.export import export
    from sclair_tf.keras_file import load_model, predict

    unseen = job.target()[::_EVERY]
    model, info = load_model(job.model_path(unseen))
    exported = export(model, info, job.source())
    lite, features = Model(exported.content), unseen.features(info.features)
    by_keras = predict(model, features)["probabilities"].argmax(axis=1)
    by_lite = lite.predict(features)["probabilities"].argmax(axis=1)
    return {
        "recipe": info.recipe,
        "precision": exported.precision,
        "bytes": len(exported.content),
        "operators": exported.operators,
        "unseen_letters": len(unseen),
        "keras_accuracy": float(np.mean(by_keras == unseen.y)),
        "tflite_accuracy": float(np.mean(by_lite == unseen.y)),
        "agreement": float(np.mean(by_keras == by_lite)),
        "latency_cpu_ms": latency_ms(lite, features),
        "micro": on_micro(lite, features[::60]),
    }


def run(job: Job, results: Path) -> None:
    path = job.cell.path(results / "export")
    if not path.exists():
        atomic.write_json(path, measure(job))
    figures = json.loads(path.read_text())
    print(path.stem, {key: figures[key] for key in figures if key not in ("recipe", "operators")})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--encoder", nargs="+", choices=PAPER_ENCODERS, default=PAPER_ENCODERS)
    parser.add_argument("--loss", choices=LOSSES, default="supcon")
    parser.add_argument("--precision", choices=PRECISIONS, default="float32", help="of training")
    parser.add_argument("--epochs", type=int, help="at most so many, not the recipe's number")
    add_folders(parser)
    args = parser.parse_args()
    changes = {} if args.epochs is None else {"epochs": args.epochs}
    require("dev", "measuring on TFLite Micro", "tflite_micro")
    start_tensorflow("exporting")
    for encoder in args.encoder:
        cell = Cell("standard", "band:train", encoder, args.loss, "band:unseen", changes=changes)
        run(Job(cell, Store(args.models), args.precision), args.results)
