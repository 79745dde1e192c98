"""Temperature bins and their features (CalTRACK 3.9)."""

import numpy as np

from caltrack_duck.fitting.arrays import Bools, Floats, Ints


def locate(temperature_f: Floats, endpoints_f: Floats) -> tuple[Ints, Floats]:
    """Return each temperature's bin, closed on the right, and its degrees above that bin's lower endpoint.

    The first bin has no lower endpoint, and counts from its upper one.
    """
    # For so few endpoints, comparing with each is several times faster than a search.
    passed = np.zeros(temperature_f.shape, dtype=np.int8)
    for endpoint in endpoints_f:
        passed += (temperature_f > endpoint).view(np.int8)
    bins = passed.astype(np.int64)
    return bins, temperature_f - np.concatenate([endpoints_f[:1], endpoints_f]).take(bins)


def full_features(endpoints_f: Floats) -> Floats:
    """Return (bin, feature): 3.9.1's features where `locate` counts from, less the first endpoint in the first.

    An hour's features are its bin's row, plus its degrees in its own bin's feature.
    """
    widths = np.diff(endpoints_f, prepend=endpoints_f[0], append=endpoints_f[-1])
    return np.tri(len(widths), k=-1) * widths


def validate(hours: Floats, min_hours: int) -> Bools:
    """Return which endpoints stay, given the hours in each bin on the last axis (3.9.1.2)."""
    below = hours.cumsum(axis=-1)[..., :-1]
    above = hours.sum(axis=-1, keepdims=True) - below
    kept = np.ones(below.shape, dtype=bool)
    while True:
        rank = kept.cumsum(axis=-1)
        thin_ends = kept & (((rank == 1) & (below < min_hours)) | ((rank == rank[..., -1:]) & (above < min_hours)))
        in_own_bin = np.diff(np.maximum.accumulate(np.where(kept, below, 0), axis=-1), prepend=0)
        dropped = np.where(thin_ends.any(axis=-1, keepdims=True), thin_ends, kept & (in_own_bin < min_hours))
        if not dropped.any():
            return kept
        kept &= ~dropped


def merger(kept: Bools) -> Floats:
    """Return (..., merged bin, bin), which sums features into those of the bins that the kept endpoints bound."""
    merged_bin = np.concatenate([np.zeros_like(kept[..., :1]), kept], axis=-1).cumsum(axis=-1)
    return (np.arange(merged_bin.shape[-1])[:, None] == merged_bin[..., None, :]).astype(float)
