"""Imports each exported model into Blender, and checks its name, its material, and that only its finest LOD shows.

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
    assert bpy.data.objects[path.stem].active_material, f"{path} has no material"
    shown = [one.name for one in bpy.context.view_layer.objects if one.visible_get()]
    assert not any("_LOD" in name for name in shown), f"{path} shows {shown}"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        check(Path(name))
