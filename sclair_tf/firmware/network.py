"""A model as it goes into firmware: its graph, and the arena that it needs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sclair_edge import SclairError
from sclair_edge.models.model import Opened
from sclair_edge.stream.network import StreamModel
from sclair_tf.firmware import micro
from sclair_tf.firmware.graph import Graph

# Optimised convolutions, such as CMSIS-NN's, take scratch memory that the measured ones do not.
ARENA_HEADROOM = 4096
_SUM_BYTES = 4  # CMSIS-NN keeps a sum for each output of a dense layer


@dataclass(frozen=True)
class Network:
    """arena: bytes without headroom, measured or else estimated."""

    model: Opened
    graph: Graph
    arena: int
    measured: bool

    @classmethod
    def of(cls, model: Opened, source: object) -> Network:
        """`source` names the model in errors."""
        if any(
            one["dtype"] != np.int8 for one in (*model.inputs.values(), *model.outputs.values())
        ):
            raise SclairError(
                f"{source}: is not int8, which the firmware needs; export it with --precision int8"
            )
        graph = Graph(model.content)
        if not micro.is_installed():
            return cls(model, graph, graph.estimated_arena, measured=False)
        arena = micro.smallest_arena(model, 32 if isinstance(model, StreamModel) else 1024)
        if arena is None:
            raise SclairError(
                f"{source}: does not start on TFLite Micro (it uses {', '.join(graph.operators)}); "
                "train with the default encoder, compact"
            )
        return cls(model, graph, arena, measured=True)

    @property
    def headroom(self) -> int:
        """For a stream model, the host's wide pointers already make room for a few of the sums."""
        if not isinstance(self.model, StreamModel):
            return ARENA_HEADROOM
        return max(_SUM_BYTES * self.graph.channels - ARENA_HEADROOM, 0)
