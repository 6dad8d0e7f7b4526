"""Imports an exported scene into Blender, checks it, and renders it with Cycles.

Usage: python blender_scene.py SCENE.glb PICTURE.png X Z HEIGHT YAW PITCH

The camera stands HEIGHT metres above the ground at the scene's X and Z. YAW is clockwise from north, in degrees.
"""

import math
import sys
from typing import Any

import bpy  # type: ignore[import-not-found]

SIZE = (800, 450)
FOV_DEG = 70
SAMPLES = 12
# The furthest that a prop's foot may be from the ground, on the triangles of a slope.
MAX_GAP_M = 0.05


def ground_height(ground: Any, x: float, y: float) -> float:
    is_hit, location, *_ = ground.ray_cast((x, y, 10_000), (0, 0, -1))
    assert is_hit, f"there is no ground at {x}, {-y}"
    return float(location.z)


def check(objects: Any) -> None:
    for name in ["ground", "water", "cottage", "bridge", "oak"]:
        assert name in objects, f"there is no `{name}`"
    oaks = objects["oak"].children
    assert len({oak.data.name for oak in oaks}) < len(oaks) / 2, "the oaks share no meshes"
    for oak in oaks[:200]:
        assert abs(ground_height(objects["ground"], oak.location.x, oak.location.y) - oak.location.z) < MAX_GAP_M
    textures = [node for node in objects["ground"].active_material.node_tree.nodes if node.type == "TEX_IMAGE"]
    assert len({texture.image.name for texture in textures}) == 3, "the ground lacks a texture"


def add_object(data: Any, rotation_deg: tuple[float, float, float]) -> Any:
    added = bpy.data.objects.new(data.name, data)
    added.rotation_euler = [math.radians(angle) for angle in rotation_deg]
    bpy.context.scene.collection.objects.link(added)
    return added


def render(path: str, x: float, z: float, height: float, yaw: float, pitch: float) -> None:
    scene = bpy.context.scene
    scene.camera = add_object(bpy.data.cameras.new("camera"), (90 + pitch, 0, -yaw))
    scene.camera.location = (x, -z, ground_height(bpy.data.objects["ground"], x, -z) + height)
    scene.camera.data.sensor_fit = "VERTICAL"
    scene.camera.data.angle = math.radians(FOV_DEG)
    scene.camera.data.clip_end = 5000
    add_object(bpy.data.lights.new("sun", "SUN"), (40, 0, -35)).data.energy = 4.5
    scene.world = bpy.data.worlds.new("sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (0.35, 0.5, 0.75, 1)
    scene.view_settings.view_transform = "Standard"
    scene.render.engine = "CYCLES"
    scene.cycles.samples = SAMPLES
    scene.cycles.transparent_max_bounces = 64
    scene.render.resolution_x, scene.render.resolution_y = SIZE
    scene.render.filepath = path
    bpy.ops.render.render(write_still=True)


def main() -> None:
    scene_file, picture, *camera = sys.argv[1:]
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=scene_file, loglevel=40)
    check(bpy.data.objects)
    render(picture, *map(float, camera))


if __name__ == "__main__":
    main()
