"""`montecarlo`: the spread of temperature and life."""

import math
from concurrent.futures import Executor
from typing import Any

import numpy as np

from electrothermal import limits, units
from electrothermal.errors import ElectrothermalError, InputError, OutOfRange, ThermalRunaway
from electrothermal.model.arrays import Array, Progress
from electrothermal.model.design import Design
from electrothermal.model.network import CORE, TAB
from electrothermal.model.survey import Distribution
from electrothermal.networks import ratings
from electrothermal.physics import statistics
from electrothermal.studies import states
from electrothermal.studies.ageing import follow
from electrothermal.studies.cases import LANES
from electrothermal.studies.sampling import Sampler
from electrothermal.studies.verdicts import follow_each
from electrothermal.studies.workers import Interrupted, run_chunks

FIGURES = ("life_h", "core_max_c", "tab_max_c", "aged_core_max_c")
SHARES = {"median": 0.5, "b10": 0.1, "b1": 0.01}


def montecarlo(
    design: Design,
    samples: int = 1000,
    seed: int = 0,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Distribution:
    """Draw banks from `[spread]` and follow each through its load and its ageing.

    A seed gives the same result on any `executor` and any number of `workers`. On Ctrl-C, the KeyboardInterrupt has
    the finished samples' result as `partial`.
    """
    if not (isinstance(samples, int) and 1 <= samples <= limits.SAMPLES):
        raise InputError(f"the number of samples must be from 1 to {limits.SAMPLES:,}")
    if not (isinstance(seed, int) and seed >= 0):
        raise InputError("the seed must be a whole number from 0")
    sampler = Sampler(design)
    case = sampler.nominal
    (course,) = follow([case])
    if states.judged_lives(case, course, case.ledger) is None:
        raise OutOfRange(f"{design.source}: {case.ledger.warnings[-1]}")
    states.caution(case, course)
    size = max(1, LANES // (sampler.positions * min(len(course.runs), 3)))
    starts = range(0, samples, size)
    chunks = ((sampler, seed, start, min(start + size, samples)) for start in starts)
    table = np.full((samples, len(FIGURES) + len(sampler.inputs), sampler.positions), np.nan)
    finished = np.zeros(samples, bool)
    try:
        for count, (index, rows) in enumerate(run_chunks(_evaluate, chunks, len(starts), executor, workers), 1):
            table[starts[index] :][:size] = rows
            finished[starts[index] :][:size] = True
            if progress:
                progress(count / len(starts))
    except KeyboardInterrupt:
        case.ledger.warn(f"Interrupted: {finished.sum():,} of {samples:,} samples were finished.")
        raise Interrupted(_distribution(sampler, seed, table[finished]) if finished.any() else None) from None
    return _distribution(sampler, seed, table)


def _evaluate(sampler: Sampler, seed: int, first: int, stop: int) -> Array:
    """The axes are sample, then `FIGURES` and the inputs' scores, then position."""
    drawn = [sampler.draw(seed, sample) for sample in range(first, stop)]
    rows = np.full((len(drawn), len(FIGURES) + len(sampler.inputs), sampler.positions), np.nan)
    for row, (case, scores), course in zip(rows, drawn, follow_each([case for case, _ in drawn]), strict=True):
        row[0], row[len(FIGURES) :] = 0.0, scores
        if isinstance(course, ThermalRunaway):
            continue
        if isinstance(course, ElectrothermalError):
            raise course
        row[1:3] = course.runs[0].solution.highest[[CORE, TAB]]
        row[3] = course.runs[-1].solution.highest[CORE] if course.runs[1:] else np.nan
        try:
            if case.network.parts[0].wear.ratings:
                states.law_warnings(case, course.runs)
            row[0] = course.lives / units.HOUR
        except OutOfRange:
            pass
    return rows


def _distribution(sampler: Sampler, seed: int, table: Array) -> Distribution:
    ledger, lives = sampler.nominal.ledger, table[:, 0]
    figures: dict[str, Any] = {"bounds_h": {}}
    for prefix, own in (("", lives), ("bank_", lives.min(axis=1, keepdims=True))):
        for name, share in SHARES.items():
            figures[f"{prefix}life_{name}_h"] = float(np.quantile(own, share))
            figures["bounds_h"][f"{prefix}life_{name}_h"] = statistics.quantile_bounds(own, share)
        fit = statistics.weibull(own.ravel())
        figures[f"{prefix}weibull"] = fit and {"shape": fit[0], "scale_h": fit[1]}
    for index, name in enumerate(FIGURES[1:], 1):
        peaks = table[:, index].max(axis=1)
        peaks = peaks[np.isfinite(peaks)]
        marks = (
            dict(zip(("median", "p90", "p99", "max"), np.quantile(peaks, [0.5, 0.9, 0.99, 1]).tolist(), strict=True))
            if len(peaks)
            else {}
        )
        figures[name] = {"mean": float(peaks.mean())} | marks if marks else None
    lost = int((lives.min(axis=1) == 0).sum())
    if lost:
        ledger.warn(f"{lost:,} samples ran away or left the life law's range. Each counts as a life of zero.")
    if not sampler.inputs:
        ledger.warn("[spread] gives no spread, so every sample is the same.")
    elif figures["bounds_h"]["bank_life_b1_h"][0] is None:
        ledger.warn("There are too few samples to bound the bank's B1; it takes 300.")
    for each in sampler.inputs:
        if each.cut_share > 0.01:
            ledger.warn(f"spread.{each.key}: {each.cut_share:.0%} of its draws are out of range, and are drawn again.")
    ledger.note(
        "Spreads are normal and independent. A part's own keys are drawn for each part, the others for each bank."
    )
    if sampler.positions > 1 and sampler.design.ageing.model != "none":
        ledger.note(states.IN_STEP)
    ledger.warn(
        *(
            ratings.cap_warning(figures["bank_life_b10_h"])
            if not any("15 years" in text for text in ledger.warnings)
            else []
        )
    )
    return Distribution(
        samples=len(table),
        seed=seed,
        lost_samples=lost,
        importance=_importance(sampler, lives, table[:, len(FIGURES) :]),
        assumptions=ledger.assumptions,
        warnings=ledger.warnings,
        draws={name: table[:, index] for index, name in enumerate(FIGURES)},
        design=sampler.design,
        **figures,
    )


def _importance(sampler: Sampler, lives: Array, scores: Array) -> list[dict[str, Any]]:
    """By regression of a part's log life on its own inputs. What the shares leave comes from its neighbours."""
    alive = lives > 0
    if (
        not sampler.inputs
        or len(lives) <= len(sampler.inputs) + 1
        or not alive.any()
        or np.ptp(logs := np.log(lives[alive])) < 1e-9
    ):
        return []
    columns = scores.swapaxes(1, 2)[alive]
    slopes = np.linalg.lstsq(columns - columns.mean(axis=0), logs - logs.mean())[0]
    found = [
        {"key": each.key, "share": float(min(slope**2 * variance / logs.var(), 1.0)), "life_change": math.expm1(slope)}
        for each, slope, variance in zip(sampler.inputs, slopes, columns.var(axis=0), strict=True)
    ]
    return sorted(found, key=lambda entry: -entry["share"])
