"""What an export gives."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Exported:
    """agreement: the share of `compared` letters that both models give the same label."""

    content: bytes
    precision: str
    operators: list[str]
    agreement: float
    compared: int
