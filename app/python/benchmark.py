"""The cost of a solve in a Python batch, on one thread, against the same solve in Rust.

python app/python/benchmark.py target/release/limber
"""

import json
import os
import subprocess
import sys
import time

import numpy as np

os.environ["RAYON_NUM_THREADS"] = "1"
import limber

COUNT = 2000
TURNS = 5
MOVED = ("LeftWrist", "RightWrist", "LeftAnkle", "RightAnkle")
PINNED = {"reach_translation": 1.0, "reach_rotation": 1.0, "pull": 1.0}


def main(program: str) -> None:
    solver = limber.load().solver()
    random = np.random.default_rng(1)
    places = {name: solver.effector(name)[:3] + random.uniform(-0.25, 0.25, (COUNT, 3)) for name in MOVED}
    places |= {name: np.tile(solver.effector(name)[:3], (COUNT, 1)) for name in ("Hips", "Head")}
    for name in places:
        solver.set_weights(name, **PINNED)
    scenes = "\n".join(
        json.dumps({"effectors": {name: {**PINNED, "translation": at[pose].tolist()} for name, at in places.items()}})
        for pose in range(COUNT)
    )
    stances = np.tile(solver.node_transforms(), (COUNT, 1, 1))

    def in_rust() -> float:
        printed = subprocess.check_output([program, "bench", "--scenes", "-", "--json"], input=scenes, text=True)
        return float(json.loads(printed)["median_us"])

    def in_python(own_stances: bool) -> float:
        start = time.perf_counter()
        solver.solve_batch(places, stances if own_stances else None)
        return (time.perf_counter() - start) * 1e6 / COUNT

    # They take turns, so that a busy machine slows them alike.
    turns = [[in_rust(), *(min(in_python(own) for _ in range(9)) for own in (False, True))] for _ in range(TURNS)]
    best = np.min(turns, axis=0)
    for label, microseconds in zip(("Rust", "Python, one stance", "Python, a stance each"), best, strict=True):
        print(f"{label}: {microseconds:.1f} µs, {microseconds / best[0]:.2f} times")


if __name__ == "__main__":
    main(sys.argv[1])
