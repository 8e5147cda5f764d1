"""More logs for the robust fit: variations on calibration_logs.py, and blocks that show its limit.

Each maker returns the inputs, the readings, and which rows are bad.
"""
import zlib
from functools import partial

import numpy as np

import calibration_logs
import outlier_logs
from calibration_logs import Problem


def _clean(a, b):
    return a.reshape(len(b), -1), b, np.zeros(len(b), bool)


def _with_sentinels(make, rng):
    """One reading in twenty is lost."""
    a, b, bad = make(rng)
    bad[rng.choice(len(b), len(b) // 20, replace=False)] = True
    return a, np.where(bad, rng.choice([-9999, 65535]), b), bad


def _idle_in_volts(rng):
    """Nothing is rounded, and the input has from a tenth to ten times the noise of the output."""
    m = rng.choice([30, 100, 1000])
    u = np.where(np.arange(m) < rng.uniform(0.6, 0.9) * m, 0.4, rng.uniform(1, 3.3, m))
    noise = 0.001 * 10 ** rng.uniform(-0.5, 0.5)
    slope = rng.choice([-1, 1]) * rng.uniform(5, 50)
    return _clean(u + rng.normal(0, noise, m), 12 + slope * (u + rng.normal(0, 1e-6 / noise, m)))


def _two_speeds(rng):
    """Off for most of the log, and otherwise at one speed."""
    m = rng.choice([40, 200])
    u = np.where(rng.permutation(m) < rng.uniform(0.6, 0.9) * m, 0, rng.uniform(500, 3000))
    return _clean(np.round(u + rng.normal(0, 2, m)), np.round(20 + 0.7 * u + rng.normal(0, 1, m)))


def _ramp(rng):
    """It starts slowly from idle, so that there is no gap between the idle rows and the rest."""
    m = rng.choice([100, 400])
    u = 100 + 3000 * np.maximum(0, np.linspace(-rng.uniform(2, 8), 1, m))
    return _clean(np.round(u + rng.normal(0, 1, m)), np.round(1.3 * u + rng.normal(0, 0.5, m)))


def _two_motors(rng):
    """Two noisy inputs, each idle for four fifths of the log or more, at times of its own."""
    m = rng.choice([100, 400])
    u = np.where(rng.random((m, 2)) < rng.uniform(0.8, 0.9), 100, rng.uniform(500, 4000, (m, 2)))
    b = 50 + u @ rng.uniform(0.5, 2, 2) + rng.normal(0, 0.7, m)
    return _clean(np.round(u + rng.normal(0, 0.7, (m, 2))), np.round(b))


def _warm_load_cell(rng):
    """A tare with a second input, the temperature."""
    b = np.concatenate([np.zeros(rng.integers(25, 60)), np.repeat([500., 1000, 2000], 5)])
    celsius = rng.uniform(15, 35, len(b))
    counts = 84000 + 420 * b + 10 * celsius + rng.normal(0, 30, len(b))
    return _clean(np.column_stack([np.round(counts), celsius]), b)


def _tare_with_a_knock(rng):
    """One reading of the empty pan is far off."""
    b = np.concatenate([np.zeros(rng.integers(15, 40)), np.repeat([200., 500], 5)])
    bad = np.arange(len(b)) == rng.integers(15)
    counts = 84000 + 420 * b + rng.normal(0, 30, len(b)) + bad * rng.uniform(2e4, 3e5)
    return np.round(counts)[:, None], b, bad


def _flat_with_spikes(rng):
    """The input moves, b is only noise, and the spikes must not pass for a slope."""
    m = rng.choice([20, 100])
    bad = rng.permutation(m) < m // 10
    b = 300 + rng.normal(0, 1, m) + bad * rng.uniform(50, 5000, m)
    return rng.uniform(0, 100, (m, 1)), b, bad


def _failed_reads(rng):
    """A failed read gives the same far row each time, which a flat model must not pass through."""
    m = rng.choice([30, 100])
    u = rng.uniform(1000, 1100, m)
    bad = rng.permutation(m) < rng.uniform(0.05, 0.3) * m
    b = 500 + 0.3 * u + rng.normal(0, 0.5, m)
    return np.where(bad, 65535, u)[:, None], np.where(bad, 65535, b), bad


def _bad_cluster(noise, rng):
    """As in the set of Hawkins, Bradu and Kass: 10 bad rows lie together, and 4 good ones as far.

    A plane through the 10 misses the near rows by about 0.27, so the noise decides if that shows.
    """
    a = rng.uniform(0, 3.4, (75, 3))
    a[:10] = [10, 20.5, 29.5] + rng.normal(0, 0.7, (10, 3))
    a[10:14] = [11.5, 27, 35] + rng.normal(0, [0.5, 4, 1.5], (4, 3))
    bad = np.arange(75) < 10
    return a, a @ rng.uniform(-1, 1, 3) + 10 * bad + rng.normal(0, noise, 75), bad


def _last_block(share, deviations, rng):
    u = np.sort(rng.uniform(500, 3500, 100))
    bad = np.arange(100) >= 100 - share
    return u[:, None], 400 + 0.6 * u + rng.normal(0, 1, 100) + deviations * bad, bad


VARIATIONS = {
    "idle, in volts": _idle_in_volts,
    "idle, in volts, with sentinels": partial(_with_sentinels, _idle_in_volts),
    "two speeds": _two_speeds,
    "two speeds, with sentinels": partial(_with_sentinels, _two_speeds),
    "a ramp from idle": _ramp,
    "two motors": _two_motors,
    "two motors, with sentinels": partial(_with_sentinels, _two_motors),
    "a warm load cell": _warm_load_cell,
    "a tare with a knock": _tare_with_a_knock,
    "flat, with spikes": _flat_with_spikes,
    "failed reads": _failed_reads,
    "a cluster of bad inputs": partial(_bad_cluster, 0.1),
}

BLOCKS = {f"{share}% of the rows, by {size} deviations": partial(_last_block, share, size)
          for share, size in [(20, 10), (30, 10), (40, 10), (40, 20), (45, 50)]}


def problems(kinds, seeds, first):
    for kind, make in kinds.items():
        for seed in range(first, first + seeds):
            a, b, bad = make(np.random.default_rng([zlib.crc32(kind.encode()), seed]))
            yield Problem(kind, seed, a.astype("f").astype(float), b.astype("f").astype(float), bad)


def succeeded(p, x):
    """Where b is only noise, 1% of its range is far within the standard error of the best fit."""
    return calibration_logs.succeeded(p, x) or outlier_logs.succeeded(p, x)
