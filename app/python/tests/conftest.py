"""The tests compare the module with the program, which LIMBER names; by default the debug build."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture
def command():
    def run(*arguments, scene=None):
        program = os.environ.get("LIMBER", ROOT / "target/debug/limber")
        return subprocess.run([program, *arguments], input=json.dumps(scene), capture_output=True, text=True)

    return run


@pytest.fixture(params=["", "corpus/rigs/mixamo_Soldier.glb", "samples/fbx/ufbx_maya_kenney_character.fbx"])
def path(request):
    if not request.param:
        return str(ROOT / "assets/mannequin.glb")
    path = ROOT / os.environ.get("LIMBER_SHARED", "../shared") / request.param
    if not path.exists() and "LIMBER_REQUIRE_CORPUS" not in os.environ:
        pytest.skip("needs the corpus; set LIMBER_SHARED")
    return str(path)
