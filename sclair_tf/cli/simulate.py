"""sclair simulate"""

import argparse
from pathlib import Path

from sclair_edge import SclairError
from sclair_tf.simulation.writer import simulate


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "text", help="letters A to Z, digits, spaces, and commands such as <delete>"
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.csv")
    parser.add_argument("--rate", type=float, default=100, metavar="HZ", help="default: 100")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="of the sensor's noise")
    parser.add_argument("--fluent", action="store_true", help="without a rest between letters")


def run(args: argparse.Namespace) -> None:
    if not 10 <= args.rate <= 2000 or args.seed < 0:
        raise SclairError("cannot simulate that; give a --rate of 10 to 2000 and a --seed from 0")
    recording = simulate(args.text, rate=args.rate, seed=args.seed, fluent=args.fluent).recording
    recording.save(args.output)
    print(f"{args.output}: {recording.duration:.1f} s of simulated writing")
