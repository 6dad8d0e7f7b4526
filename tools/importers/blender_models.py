"""Imports each exported model into Blender, and checks that its meshes arrive with their names and their textures.

Usage: python blender_models.py MODEL.glb...
"""

import sys
from pathlib import Path

import bpy  # type: ignore[import-not-found]


def check(path: Path) -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(path), loglevel=40)
    assert path.stem in bpy.data.objects, f"{path} has {bpy.data.objects.keys()}"
    assert bpy.data.objects[path.stem].dimensions.z > 0.05, f"{path} is flat"
    assert len(bpy.data.images) > 0, f"{path} has no texture"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check(Path(name))
