"""The seven steps, and the batch."""

import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import limber


def test_the_seven_steps_give_the_tools_pose(path):
    character = limber.load(path)
    solver, info = character.solver("natural"), character.inspect()
    goal = np.array([-0.3, 0.7, 0.3]) * info["height"]
    solver.read_locals(solver.file_locals(clip=0, time=0.25))
    solver.match_effectors()
    solver.set_effector("RightWrist", goal)
    solver.set_weights("RightWrist", reach_translation=1, pull=0.5)
    solver.set_steps(["Hips", "Spine", "RightArm", "BodyPull", "Habits"])
    solver.set_property("limits.enabled", False)
    report = solver.solve()

    scene = {
        "stance": {"clip": 0, "time": 0.25},
        "effectors": {"RightWrist": {"reach_translation": 1, "pull": 0.5, "translation": goal}},
        "steps": ["Hips", "Spine", "RightArm", "BodyPull", "Habits"],
        "properties": {"limits.enabled": False},
    }
    tools = character.solve(scene, "natural")
    wanted = [tools["nodes"][node]["translation"] for node in solver.nodes]
    assert np.allclose(solver.node_transforms()[:, :3], wanted, atol=1e-5)
    assert report["RightWrist"][1] == tools["effectors"]["RightWrist"]["held_by"]
    world = solver.write_world()
    hand = world[solver.joints.index(info["nodes"]["RightHand"])]
    assert np.allclose(hand[:3, 3], tools["nodes"]["RightHand"]["translation"], atol=1e-5)

    locals_ = solver.write_locals()
    solver.read_locals(locals_)
    assert np.allclose(solver.write_world(), world, rtol=1e-4, atol=1e-3)
    solver.read_world(world)
    assert np.allclose(solver.write_locals()[:, :3], locals_[:, :3], atol=1e-3)


def test_a_batch_gives_each_single_solve():
    solver = limber.load().solver("natural")
    solver.set_weights("LeftWrist", reach_translation=1, pull=1)
    goals = np.random.default_rng(1).uniform([0, 0.5, 0], [1, 2, 1], (200, 3))
    stances, singles = [], []
    for frame, goal in enumerate(goals):
        solver.read_locals(solver.file_locals(clip=1, time=frame / 200))
        stances.append(solver.node_transforms())
        solver.match_effectors()
        solver.set_effector("LeftWrist", goal)
        solver.solve()
        singles.append(solver.node_transforms())
    assert np.allclose(solver.solve_batch({"LeftWrist": np.asfortranarray(goals)}, stances), singles, atol=1e-5)
    assert np.array_equal(solver.solve_batch({"LeftWrist": goals})[-1], singles[-1])


def test_other_threads_run_during_a_batch():
    solver, ticks, is_done = limber.load().solver("natural"), [], threading.Event()
    solver.set_weights("LeftWrist", reach_translation=1, pull=1)
    places = {"LeftWrist": np.ones((20_000, 3), np.float32)}
    solver.solve_batch({"LeftWrist": np.ones((1, 3))})

    def tick():
        while not is_done.wait(0.001):
            ticks.append(1)

    # With so long an interval, the GIL changes hands only where it is released.
    interval, ticker = sys.getswitchinterval(), threading.Thread(target=tick)
    sys.setswitchinterval(100)
    ticker.start()
    before = len(ticks)
    solver.solve_batch(places)
    after = len(ticks)
    is_done.set()
    sys.setswitchinterval(interval)
    assert after > before


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda it: it.read_locals(np.zeros((2, 10))), r"locals must have the shape \[\d+, 10\], but has \[2, 10\]"),
        (lambda it: it.set_effector("LeftWrist", [0, np.nan, 0]), "LeftWrist holds NaN"),
        (lambda it: it.set_effector("LeftWrist", [0, 1]), "3, 7 or 10 numbers"),
        (lambda it: it.effector("LeftRist"), 'Did you mean "LeftWrist"'),
        (lambda it: it.set_weights("Hips", pull=2), "must be"),
        (lambda it: it.set_property("limbs.softnes", 1), "limbs.softness"),
        (lambda it: it.file_locals(clip=9), "there is no clip 9"),
        (lambda it: it.solve_batch({"Hips": np.zeros((2, 3)), "Head": np.zeros((3, 3))}), "Head must have the shape"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(limber.Error, match=message):
        call(limber.load().solver())


def test_the_blender_example_puts_each_bone_where_the_tool_does(path):
    bpy = pytest.importorskip("bpy")
    if not path.endswith(".glb"):
        pytest.skip("the example imports glTF")
    sys.path.append(str(Path(__file__).parents[1] / "examples"))
    from pose_in_blender import reach

    bpy.ops.wm.read_factory_settings(use_empty=True)
    armature = reach(path, "natural", [-0.4, 1.0, 0.7])
    pulling = {"reach_translation": 1, "pull": 1}
    effectors = {
        "RightWrist": {**pulling, "translation": [-0.4, 1.0, 0.7]},
        "LeftAnkle": pulling,
        "RightAnkle": pulling,
    }
    nodes = limber.load(path).solve({"stance": "rest", "effectors": effectors}, "natural")["nodes"]
    misses = []
    for node in nodes.values():
        if bone := armature.pose.bones.get(node["joint"] or ""):
            x, y, z = armature.matrix_world @ bone.head
            misses.append(np.linalg.norm(np.subtract([x, z, -y], node["translation"])))
    print(f"{max(misses) * 1000:.4f} mm")
    assert len(misses) > 40 and max(misses) < 1e-4
