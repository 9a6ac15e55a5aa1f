"""A map's colour scale, whose ends a few small places cannot set."""

from dataclasses import dataclass

import numpy as np

from spatialmw.numerics.arrays import Floats

TAIL = 0.02
# Cynthia Brewer's RdBu and YlGnBu. The two outermost colours are for values beyond the scale.
DIVERGING = ("#8e0b25", "#ca3b3c", "#f4a582", "#f7f7f7", "#92c5de", "#3480b9", "#124984")
SEQUENTIAL = ("#ffffe5", "#f7fcc4", "#c7e9b4", "#7fcdbb", "#31a5c2", "#2166ac", "#14266f")
NO_VALUE = "#b4b9bf"


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    below: bool  # whether some value lies beyond that end
    above: bool
    palette: tuple[str, ...]

    @classmethod
    def of(
        cls, values: Floats, sizes: Floats | None = None, centre: float | None = None, tail: float = TAIL
    ) -> "Scale":
        """Places with up to `tail` of the total size lie beyond each end. Colours diverge from `centre`, if given."""
        known = np.isfinite(values)
        weights = np.ones(known.sum()) if sizes is None else np.nan_to_num(sizes[known])
        values = values[known]
        low, high = (values.min(), values.max()) if len(values) else (0.0, 0.0)
        if tail and weights.sum() > 0:
            order = np.argsort(values)
            inner = values[order][np.searchsorted(weights[order].cumsum() / weights.sum(), [tail, 1 - tail])]
            # Where only the small places differ, they are all that there is to show.
            if np.ptp(inner if centre is None else [*inner, centre]) > 1e-6 * (high - low):
                low, high = inner
        if centre is not None:
            reach = max(high - centre, centre - low, 0) or 1.0
            low, high = centre - reach, centre + reach
        slack = 1e-9 * (high - low)
        beyond = bool((values < low - slack).any()), bool((values > high + slack).any())
        return cls(
            float(low), float(high if high > low else low + 1), *beyond, SEQUENTIAL if centre is None else DIVERGING
        )

    def colours(self, values: Floats) -> list[str]:
        share = (values - self.low) / (self.high - self.low)
        stops = np.array([list(bytes.fromhex(colour[1:])) for colour in self.palette[1:-1]])
        mixed = [np.interp(np.nan_to_num(share), np.linspace(0, 1, len(stops)), channel) for channel in stops.T]
        colours = np.array([f"#{bytes(rgb).hex()}" for rgb in np.rint(mixed).astype(int).T.tolist()], dtype=object)
        colours[share < -1e-9], colours[share > 1 + 1e-9] = self.palette[0], self.palette[-1]
        colours[np.isnan(share)] = NO_VALUE
        return list(colours)
