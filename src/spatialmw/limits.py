"""Limits on size. Each is far above real use, and is there to fail at once instead of exhausting memory."""

from spatialmw.errors import InputError

CONFIG_BYTES = 1 << 20
CONFIG_DEPTH = 30
CONFIG_VALUES = 200_000  # counting each use of a YAML alias
TABLE_BYTES = 1 << 29  # unpacked. LODES files and microdata are streamed, and have no limit
TABLE_MEMORY_PER_BYTE = 20
LARGEST_DOWNLOAD = 8 << 30


def require_locations(what: str, locations: int, most: int, bytes_per_pair: float) -> None:
    """For a computation that holds every pair of locations in memory."""
    if locations > most:
        raise InputError(
            f"{what} takes at most {most:,} locations; these {locations:,} would need about "
            f"{locations**2 * bytes_per_pair / 1e9:,.0f} GB of memory. Use coarser locations or a smaller area."
        )
