"""The mocap test: hide most of a recorded pose, solve from a few effectors, and see how far the hidden joints land.

Prints Markdown tables of Limber beside Meta Momentum, then the targets that are missed.
"""

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cases import TESTS, Clip, Score, Test, Timing, read_clips, score
from recording import Array
from with_limber import Limber
from with_momentum import Momentum

ROOT = Path(__file__).resolve().parents[3]

# Momentum has converged at 20 iterations, and is first usable at 8.
ACCURATE_ITERATIONS, FAST_ITERATIONS = 20, 8
LEAST_ERROR_GAIN, LARGEST_MISS_CM, LEAST_SPEED_RATIO, LARGEST_P99_RATIO = 0.1, 0.25, 40, 3

# The solver's parameters were chosen on these performers alone.
FITTED_PERFORMERS = ("02", "05")
GROUPS: dict[str, Callable[[str], bool]] = {
    "All poses": lambda performer: True,
    "Performers that the parameters were fitted on": lambda performer: performer in FITTED_PERFORMERS,
    "Held-out performers": lambda performer: performer not in FITTED_PERFORMERS,
}


@dataclass(frozen=True)
class Outcome:
    """Of one test. The scores are by pose."""

    test: Test
    limber: list[Score]
    momentum: list[Score]
    fast_momentum: list[Score]
    limber_time: Timing
    momentum_time: Timing


def measure(clips: list[Clip], test: Test, limber: Limber, turns: int) -> Outcome:
    def scores(poses: list[dict[str, Array]]) -> list[Score]:
        cases = [(clip.recording, case) for clip in clips for case in clip.cases]
        return [score(recording, test, case, pose) for (recording, case), pose in zip(cases, poses, strict=True)]

    momentum = Momentum(clips, test)
    # The two take turns and each keeps its best, so that a busy spell on the machine decides nothing.
    limber_times, momentum_times = zip(
        *((limber.time(clips, test), momentum.time(FAST_ITERATIONS)) for _ in range(turns))
    )
    return Outcome(
        test,
        scores(limber.solve(clips, test)),
        scores(momentum.solve(ACCURATE_ITERATIONS)),
        scores(momentum.solve(FAST_ITERATIONS)),
        min(limber_times),
        min(momentum_times),
    )


def error(scores: Sequence[Score]) -> float:
    return float(np.mean([pose.error_cm for pose in scores]))


def miss(scores: Sequence[Score]) -> float:
    return float(np.percentile([pose.miss_cm for pose in scores], 95))


def accuracy_column(outcome: Outcome, chosen: list[bool]) -> dict[str, str]:
    ours, theirs, theirs_fast = (
        [pose for pose, is_chosen in zip(scores, chosen) if is_chosen]
        for scores in (outcome.limber, outcome.momentum, outcome.fast_momentum)
    )
    return {
        "Error, Limber": f"{error(ours):.2f} cm",
        f"Error, Momentum at {ACCURATE_ITERATIONS} iterations": f"{error(theirs):.2f} cm",
        "Limber against that": f"{error(ours) / error(theirs) - 1:+.0%}",
        f"Error, Momentum at {FAST_ITERATIONS} iterations": f"{error(theirs_fast):.2f} cm",
        "95th-percentile miss, Limber": f"{miss(ours):.2f} cm",
        f"95th-percentile miss, Momentum at {ACCURATE_ITERATIONS} iterations": f"{miss(theirs):.2f} cm",
    }


def speed_column(outcome: Outcome) -> dict[str, str]:
    ours, theirs = outcome.limber_time, outcome.momentum_time
    return {
        "Median, Limber": f"{ours.median_us:.1f} µs",
        f"Median, Momentum at {FAST_ITERATIONS} iterations": f"{theirs.median_us:.0f} µs",
        "Times as fast": f"{theirs.median_us / ours.median_us:.0f}",
        "99th percentile, Limber": f"{ours.p99_us:.1f} µs",
        "99th percentile, Momentum": f"{theirs.p99_us:.0f} µs",
    }


def print_table(title: str, columns: list[dict[str, str]]) -> None:
    rows = [[title, *(test.name for test in TESTS)], ["---"] * (1 + len(TESTS))]
    rows += [[label, *(column[label] for column in columns)] for label in columns[0]]
    print("".join(f"| {' | '.join(row)} |\n" for row in rows))


def missed_targets(outcome: Outcome) -> Iterable[str]:
    gain = 1 - error(outcome.limber) / error(outcome.momentum)
    speed = outcome.momentum_time.median_us / outcome.limber_time.median_us
    spread = outcome.limber_time.p99_us / outcome.limber_time.median_us
    if gain < LEAST_ERROR_GAIN:
        yield f"the error is {-gain:+.1%} against Momentum's; the target is -{LEAST_ERROR_GAIN:.0%}"
    if miss(outcome.limber) >= LARGEST_MISS_CM:
        yield f"the miss is {miss(outcome.limber):.2f} cm; the target is under {LARGEST_MISS_CM} cm"
    if speed < LEAST_SPEED_RATIO:
        yield f"{speed:.1f} times as fast; the target is {LEAST_SPEED_RATIO}"
    if spread > LARGEST_P99_RATIO:
        yield f"the 99th percentile is {spread:.1f} times the median; the target is {LARGEST_P99_RATIO}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limber", type=Path, required=True, help="the program to test")
    parser.add_argument("--preset", type=Path, default=ROOT / "assets/presets/tracking.json")
    parser.add_argument(
        "--clips", type=Path, default=ROOT.parent / "shared/corpus/mocap", help="the folder of CMU clips"
    )
    parser.add_argument("--turns", type=int, default=3, help="how often each solver is timed")
    options = parser.parse_args()
    clips = read_clips(options.clips)
    if not clips or options.turns < 1:
        parser.error(
            "--turns must be 1 or more" if clips else f"there are no CMU clips in {options.clips}; give --clips"
        )

    outcomes = [measure(clips, test, Limber(options.limber, options.preset), options.turns) for test in TESTS]
    for title, includes in GROUPS.items():
        chosen = [includes(clip.recording.performer) for clip in clips for _ in clip.cases]
        if any(chosen):
            print_table(f"{title} ({sum(chosen)})", [accuracy_column(outcome, chosen) for outcome in outcomes])
    print_table("Time of one solve", [speed_column(outcome) for outcome in outcomes])
    missed = [f"Missed on {outcome.test.name}: {target}." for outcome in outcomes for target in missed_targets(outcome)]
    print("\n".join(missed) or "Every target is met.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
