"""Poses a Blender armature from a preset: the right hand reaches for a point, and the body follows.

    python pose_in_blender.py hero.glb natural -0.4 1.2 0.6

The point is in the character file's space. Run it with the `bpy` package, or call `reach` inside Blender.
"""

import sys
from collections.abc import Sequence

import bpy
import numpy as np
from mathutils import Matrix

import limber

# glTF has +Y up, and Blender +Z.
BLENDER_FROM_FILE = np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1]])


def reach(path: str, preset: str, point: Sequence[float]) -> bpy.types.Object:
    """Imports the character, and returns its posed armature."""
    solver = limber.load(path).solver(preset)
    solver.read_locals(solver.file_locals())
    rest = solver.write_world()
    solver.match_effectors()
    solver.set_effector("RightWrist", point)
    for effector in ("RightWrist", "LeftAnkle", "RightAnkle"):
        solver.set_weights(effector, reach_translation=1, pull=1)
    solver.solve()
    # Blender gives bones axes of its own, so each takes its joint's move from the rest pose.
    moves = BLENDER_FROM_FILE @ solver.write_world() @ np.linalg.inv(rest) @ BLENDER_FROM_FILE.T
    move_of = dict(zip(solver.joints, moves, strict=True))

    bpy.ops.import_scene.gltf(filepath=path, guess_original_bind_pose=False)
    armature = next(item for item in bpy.context.selected_objects if item.type == "ARMATURE")
    armature.animation_data_clear()
    bpy.context.view_layer.update()
    world = armature.matrix_world
    for bone in armature.pose.bones:
        bone.matrix = world.inverted() @ Matrix(move_of[bone.name]) @ world @ bone.bone.matrix_local
        # Its children are placed from where it now is.
        bpy.context.view_layer.update()
    return armature


if __name__ == "__main__":
    bpy.ops.wm.read_factory_settings(use_empty=True)
    reach(sys.argv[1], sys.argv[2], [float(number) for number in sys.argv[3:6]])
    bpy.ops.wm.save_as_mainfile(filepath="posed.blend")
