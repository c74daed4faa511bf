"""Each call gives what its command does."""

import json

import numpy as np
import pytest

import limber

SCENE = {
    "stance": {"clip": 0, "time": 0.25},
    "effectors": {"RightWrist": {"reach_translation": 1, "pull": 1, "offset": [0.1, 0.3, 0.4]}},
}


def test_inspect_solve_and_check(command, path):
    character = limber.load(path)
    assert character.inspect() == json.loads(command("inspect", path, "--json").stdout)
    solved = command("solve", path, "--scene", "-", "--preset", "natural", "--json", scene=SCENE)
    assert character.solve(SCENE, preset="natural") == json.loads(solved.stdout)
    assert character.solve(SCENE) == json.loads(command("solve", path, "--scene", "-", "--json", scene=SCENE).stdout)
    assert character.check(course=True) == json.loads(command("check", path, "--course", "--json").stdout)


@pytest.mark.parametrize("ending", ["glb", "fbx"])
def test_bake(command, path, tmp_path, ending):
    ours, its = tmp_path / f"ours.{ending}", tmp_path / f"its.{ending}"
    limber.load(path).bake(SCENE, ours, fps=12)
    command("bake", path, "--scene", "-", "--out", its, "--fps", "12", scene=SCENE)
    assert ours.read_bytes() == its.read_bytes()


def test_a_scene_is_a_dict_with_arrays_a_file_or_a_name(tmp_path):
    character, file = limber.load(), tmp_path / "scène 1.json"
    file.write_text(json.dumps(SCENE))
    wrist = {**SCENE["effectors"]["RightWrist"], "offset": np.array([0.1, 0.3, 0.4]), "pull": np.float32(1)}
    assert character.solve({**SCENE, "effectors": {"RightWrist": wrist}}) == character.solve(file)
    assert character.solve("deep-squat")["nodes"]["Hips"]["translation"][1] < 0.6
    soft = character.solve(SCENE, preset={"properties": {"pull.iterations": 0}})
    assert soft == character.solve({**SCENE, "properties": {"pull.iterations": 0}})


def test_bad_input_raises_the_commands_message(command, tmp_path):
    missing, broken = tmp_path / "missing.glb", tmp_path / "broken.json"
    broken.write_text('{"stance": {"clip": "Wlak"}}')
    for call, arguments in [
        (lambda: limber.load(missing), ["inspect", missing]),
        (lambda: limber.load().solve(broken), ["solve", "--scene", broken]),
        (lambda: limber.load().solve("deep-squat", missing), ["solve", "--scene", "deep-squat", "--preset", missing]),
        (lambda: limber.load().bake("deep-squat", "a.blend"), ["bake", "--scene", "deep-squat", "--out", "a.blend"]),
    ]:
        with pytest.raises(limber.Error) as raised:
            call()
        assert f"error: {raised.value}\n" == command(*arguments).stderr


def test_a_warning_is_a_python_warning_at_the_callers_line():
    with pytest.warns(limber.FileWarning, match="stnace") as caught:
        limber.load().solve({"stnace": "rest"})
    assert caught[0].filename == __file__
