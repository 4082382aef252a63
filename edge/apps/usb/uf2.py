"""Turns a flash image on standard input into a .uf2 for the RP2040's boot loader."""

import struct
import sys

_MAGIC, _END, _HAS_FAMILY, _RP2040 = (0x0A324655, 0x9E5D5157), 0x0AB16F30, 0x2000, 0xE48BFF56
_FLASH, _PAGE = 0x10000000, 256

image = sys.stdin.buffer.read()
starts = range(0, len(image), _PAGE)
for number, start in enumerate(starts):
    head = *_MAGIC, _HAS_FAMILY, _FLASH + start, _PAGE, number, len(starts), _RP2040
    sys.stdout.buffer.write(struct.pack("<8I476sI", *head, image[start : start + _PAGE], _END))
