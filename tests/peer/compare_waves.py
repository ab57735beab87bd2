"""Partitions and the parameters that depend on the depth, against their peers.

They agree with the `wavespectra` package to 1% on seeded mixed seas, and the maximum height agrees
with simulated records of a Gaussian sea.
"""

import sys
from ctypes import byref, c_double, c_size_t, c_void_p

import numpy as np
import xarray as xr
from binding import libraries, pointer
from compare_proposals import DIRECTIONS, FREQUENCIES, LAND, POINTS, new, pack
from tally import Tally
from wavespectra import SpecArray
from wavespectra.core import npstats
from wavespectra.core.utils import celerity

SWELLS = 3
WIDTHS = np.gradient(FREQUENCIES)
ORIGINS = (DIRECTIONS + 180) % 360


def system(heights, peaks, headings, enhancement, narrowness):
    """A JONSWAP sea at each point, as [frequency, direction, point]."""
    f, towards = FREQUENCIES[:, None, None], DIRECTIONS[None, :, None]
    width = np.where(f < peaks, 0.07, 0.09)
    energy = f**-5 * np.exp(-1.25 * (peaks / f) ** 4)
    energy = energy * enhancement ** np.exp(-((f / peaks - 1) ** 2) / (2 * width**2))
    energy = energy * np.cos(np.radians(towards - headings) / 2) ** narrowness
    variance = np.einsum("fdp,f->p", energy, WIDTHS) * np.radians(15)
    return energy * heights**2 / 16 / variance


class Seas:
    """A wind sea and two swells at each point, which overlap as chance has it."""

    def __init__(self):
        random = np.random.default_rng(16)

        def between(low, high):
            return random.uniform(low, high, POINTS)

        self.speed, self.origin, self.depth = between(6, 18), between(0, 360), between(15, 300)
        heading = self.origin + 180 + between(-20, 20)
        self.energy = system(0.012 * self.speed**2, 1.9 / self.speed, heading, 3.3, 8)
        for peaks in ((0.055, 0.08), (0.07, 0.11)):
            self.energy += system(between(0.5, 3), between(*peaks), between(0, 360), 6, 40)
        # The package takes density per degree, and the directions that waves come from.
        axes = {"freq": FREQUENCIES, "dir": ORIGINS}
        density = xr.DataArray(np.radians(self.energy), dims=("freq", "dir", "site"), coords=axes)
        self.density = density.sortby("dir")


def by_site(values):
    return xr.DataArray(values, dims="site")


def options(library, depth=None, wind=None):
    made, dll = new(library, "wave_options_new"), library.dll
    land, count = c_double(LAND), c_size_t(POINTS)
    if depth is not None:
        assert dll.gribforge_wave_options_set_depth(made, land, pointer(depth), count) == 0
    if wind is not None:
        assert dll.gribforge_wave_options_set_wind(made, land, *map(pointer, wind), count) == 0
    return made


def values(library, waves, name):
    found = np.zeros(POINTS)
    room = (c_double(np.nan), pointer(found), byref(c_size_t(POINTS)))
    assert library.dll.gribforge_waves_get_values(waves, name.encode(), *room) == 0
    return found


def partitions(library, seas, how):
    parts, length = (c_void_p * 10)(), c_size_t(10)
    arguments = (pack(library, b"wmo", seas.energy), how, c_size_t(SWELLS), parts, byref(length))
    assert library.dll.gribforge_spectrum_partition(*arguments) == 0
    return [c_void_p(part) for part in parts[: length.value]]


def check(tally, case, error):
    worst = np.abs(error).max()
    print(f"{case}: {error.size} values within {worst:.1e}")
    tally.check("within 1%", case, True, worst < 0.01)


def compare_partitions(tally, ours, case, parts, theirs, sites):
    """The package ranks by the trapezoidal rule, so systems of similar height are reordered."""
    spec = SpecArray(theirs)
    wanted = {
        "hs": spec.hs(tail=False),
        "tm01": spec.tm01(),
        "tm02": spec.tm02(),
        "dm": spec.dm(),
        "spread": np.radians(spec.dspr()),
        "qp": spec.goda(),
    }
    wanted = {name: table.transpose("part", "site").values for name, table in wanted.items()}
    ranking = -wanted["hs"]
    if case == "with wind":
        ranking[0] = -np.inf
    order = np.argsort(ranking, axis=0, kind="stable")[: len(parts)]
    wanted = {name: np.take_along_axis(table, order, 0)[:, sites] for name, table in wanted.items()}
    exists = wanted["hs"] > 0
    for name, table in wanted.items():
        found = np.array([values(ours, part, name) for part in parts])[:, sites]
        if name == "hs":
            tally.check("the same partitions exist", case, exists.tolist(), (found > 0).tolist())
        found, table = found[exists], table[exists]
        error = (found - table + 180) % 360 / 180 - 1 if name == "dm" else found / table - 1
        check(tally, f"{name} {case}", error)


def clearly_wind_sea_or_swell(seas, systems):
    """The points at which the two ways to weigh a system's bins put it on the same side of a third.

    The package adds densities, where gribforge adds energy, as WAVEWATCH III does.
    """
    along = by_site(seas.speed) * np.cos(np.radians(systems.dir - by_site(seas.origin)))
    driven = 1.7 * along > celerity(systems.freq, by_site(seas.depth))
    verdicts = []
    for weights in (1, SpecArray(systems).df):
        energy = systems * weights
        verdicts.append((energy * driven).sum(("freq", "dir")) > energy.sum(("freq", "dir")) / 3)
    return (verdicts[0] == verdicts[1]).all("part").values


def compare_wave_systems(tally, ours, seas):
    split = SpecArray(seas.density).partition
    systems = split.ptm3(parts=SWELLS + 3).load()
    everywhere = np.ones(POINTS, bool)
    compare_partitions(
        tally, ours, "without wind", partitions(ours, seas, None), systems, everywhere
    )

    wind = [-seas.speed * part(np.radians(seas.origin)) for part in (np.sin, np.cos)]
    parts = partitions(ours, seas, options(ours, seas.depth, wind))
    theirs = split.ptm1(*map(by_site, (seas.speed, seas.origin, seas.depth)), swells=SWELLS + 3)
    sites = clearly_wind_sea_or_swell(seas, systems)
    print(f"{POINTS - sites.sum()} of {POINTS} points are left out, with a system on the verge")
    tally.check("most points are compared", "with wind", True, sites.mean() > 0.9)
    compare_partitions(tally, ours, "with wind", parts, theirs.load(), sites)


def compare_parameters_in_depth(tally, ours, seas):
    spectrum, spec = pack(ours, b"wave", seas.energy), SpecArray(seas.density)
    waves = new(ours, "waves_from_spectrum_with", spectrum, options(ours, seas.depth))
    check(tally, "mss", values(ours, waves, "mss") / spec.mss(by_site(seas.depth)).values - 1)
    sites = zip(spec.oned().transpose("site", "freq").values, seas.depth, strict=True)
    steepness = [npstats.steepness(energy, FREQUENCIES, depth, False) for energy, depth in sites]
    check(tally, "steepness", values(ours, waves, "steepness") / steepness - 1)

    # The package's drift holds only in deep water.
    waves = new(ours, "waves_from_spectrum_with", spectrum, None)
    for name, wanted in (("ust", spec.uss_x()), ("vst", spec.uss_y())):
        check(tally, name, (values(ours, waves, name) - wanted.values) / spec.uss().values)


def compare_maximum_height(tally, ours):
    """The mean maximum of the envelope in 400 records of 20 minutes, of a sea that is not steep."""
    energy = system(np.full(POINTS, 0.01), np.full(POINTS, 0.1), np.zeros(POINTS), 3.3, 8)
    waves = new(ours, "waves_from_spectrum_with", pack(ours, b"wave", energy), None)
    found = values(ours, waves, "hmax")[0] / values(ours, waves, "hs")[0]

    random, frequencies = np.random.default_rng(17), np.arange(4096) / 1200
    variances = np.interp(frequencies, FREQUENCIES, energy[:, :, 0].sum(axis=1), 0, 0)
    amplitudes = random.normal(size=(400, 4096, 2)) @ [1, 1j] * np.sqrt(variances / variances.sum())
    simulated = np.abs(np.fft.fft(amplitudes)).max(axis=1).mean() / 2
    print(f"hmax / hs is {found:.3f}, and {simulated:.3f} in the simulation")
    tally.check("within 3% of the simulation", "hmax", True, abs(found / simulated - 1) < 0.03)


def main():
    tally, ours, seas = Tally(), libraries()[0], Seas()
    compare_wave_systems(tally, ours, seas)
    compare_parameters_in_depth(tally, ours, seas)
    compare_maximum_height(tally, ours)
    return tally.report("waves")


if __name__ == "__main__":
    sys.exit(main())
