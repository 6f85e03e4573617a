"""The length that a classic NetCDF file should have. Its library reads whatever has been cut off as zeros."""

import math
from pathlib import Path

_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8}


def promised_length(path: Path) -> int:
    """The end of the last variable, by a header that the library has accepted. 0 for the formats based on HDF5."""
    with path.open("rb") as file:
        magic = file.read(4)
        if magic not in (b"CDF\x01", b"CDF\x02"):
            return 0

        def number(length: int = 4) -> int:
            return int.from_bytes(file.read(length), "big")

        def skip(length: int) -> None:
            file.seek(length + -length % 4, 1)

        def entries() -> range:
            number()  # Says what the list is of.
            return range(min(number(), 1 << 16))

        def skip_attributes() -> None:
            for _ in entries():
                skip(number())
                skip(_TYPE_BYTES.get(number(), 0) * number())

        records, sides, end = number(), [], 0
        for _ in entries():
            skip(number())
            sides.append(number() or min(records, 1))  # Only the first record of a series is counted.
        skip_attributes()
        for _ in entries():
            skip(number())
            count = math.prod(sides[number()] for _ in range(number()))
            skip_attributes()
            size, _, start = _TYPE_BYTES.get(number(), 0), number(), number(4 * magic[3])
            end = max(end, start + count * size if count else 0)
        return end
