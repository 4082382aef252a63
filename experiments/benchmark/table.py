"""The benchmark's report as Markdown."""

from typing import Any

from experiments.benchmark.entrants import BASELINE, ENTRANTS, UNSEEN_DEVICE, UNSEEN_WRITERS
from experiments.sclair.tables import markdown

_HEAD = (
    "model",
    "right: unseen writers",
    "right: their letters that were not cut short",
    "right: noraxon",
    "size",
    "time to train",
    "cores busy in training",
    "ms a letter, median",
    "ms a letter, 95th percentile",
    "ms of that inside LiteRT",
    f"speed, where {ENTRANTS[BASELINE].title}'s is 1",
)


def _kilobytes(size: float) -> str:
    return f"{size / 1000:,.0f} KB"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def _share(value: float | None) -> str:
    return "" if value is None else f"{value:.1%}"


def _speed(latency: dict[str, Any], way: str, baseline: float | None) -> list[str]:
    own, alone = latency[way], latency.get("interpreter")
    return [
        _figure(own["median_ms"]),
        _figure(own["p95_ms"]),
        _figure(alone["median_ms"]) if alone else "",
        _figure(baseline / own["median_ms"]) if baseline else "",
    ]


def table(report: dict[str, Any]) -> str:
    results = report["entrants"]
    baseline = results[BASELINE]["latency"]["whole"]["median_ms"] if BASELINE in results else None
    rows, notes = [], []
    for name, result in results.items():
        title, cost, latency = ENTRANTS[name].title, result["training"], result["latency"]
        writers, device = result["scores"][UNSEEN_WRITERS], result["scores"][UNSEEN_DEVICE]
        shares = writers["accuracy"], writers["recovered_accuracy"], device["accuracy"]
        rows.append(
            [
                f"{title}, {result['precision']}",
                *map(_share, shares),
                _kilobytes(result["bytes"]),
                f"{cost['seconds']:.0f} s",
                f"{cost['processor_seconds'] / cost['seconds']:.2f}",
                *_speed(latency, "whole", baseline),
            ]
        )
        notes += [
            f"{title} was scored on {own['letters']:,} of {test}'s {own['of_letters']:,} letters."
            for test, own in result["scores"].items()
            if own["letters"] < own["of_letters"]
        ]
    notes.append(f"{report['machine']['cpu']}, {report['machine']['cores']} cores.")
    return "\n".join([markdown(_HEAD, rows), "", *notes])
