"""Limber, through its command line."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cases import Case, Clip, Test, Timing, hips_point
from recording import Array

EFFECTOR_OF_JOINT = {
    "Hips": "Hips",
    "Head": "Head",
    "LeftHand": "LeftWrist",
    "RightHand": "RightWrist",
    "LeftFoot": "LeftAnkle",
    "RightFoot": "RightAnkle",
}

# Frame 0 of each clip is its T-pose.
DEFINITION = Path(__file__).with_name("definition.json")


@dataclass(frozen=True)
class Limber:
    program: Path
    preset: Path

    def solve(self, clips: list[Clip], test: Test) -> list[dict[str, Array]]:
        """Each case's joint positions."""
        results = map(json.loads, self._run(["solve"], clips, test).splitlines())
        return [{node["joint"]: np.array(node["translation"]) for node in pose["nodes"].values()} for pose in results]

    def time(self, clips: list[Clip], test: Test) -> Timing:
        result = json.loads(self._run(["bench", "--json"], clips, test))
        return Timing(result["median_us"], result["p99_us"])

    def _run(self, command: list[str], clips: list[Clip], test: Test) -> str:
        options = ["--scenes", "-", "--preset", str(self.preset), "--definition", str(DEFINITION)]
        scenes = "".join(json.dumps(_scene(clip, test, case)) + "\n" for clip in clips for case in clip.cases)
        arguments = [str(self.program), *command, *options]
        return subprocess.run(arguments, input=scenes, stdout=subprocess.PIPE, text=True, check=True).stdout


def _scene(clip: Clip, test: Test, case: Case) -> dict[str, object]:
    return {
        "character": str(clip.recording.path.resolve()),
        "stance": "t-stance" if test.from_t_stance else {"clip": 0, "time": case.earlier_s},
        # All six are named, so that one that is not given has no weight whatever the preset says.
        "effectors": {effector: _effector(test, case, joint) for joint, effector in EFFECTOR_OF_JOINT.items()},
    }


def _effector(test: Test, case: Case, joint: str) -> dict[str, object]:
    if joint not in test.given_joints:
        return {"reach_translation": 0, "reach_rotation": 0, "pull": 0}
    position = hips_point(case.truth.positions) if joint == "Hips" else case.truth.positions[joint]
    placed: dict[str, object] = {
        "translation": position.tolist(),
        "reach_translation": 1,
        "reach_rotation": 0,
        "pull": 1,
    }
    if test.gives_rotations:
        placed |= {"joint_rotation": case.truth.rotations[joint].as_quat().tolist(), "reach_rotation": 1}
    return placed
