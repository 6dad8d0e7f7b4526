extends SceneTree
## Imports an exported scene into Godot, checks it, and saves a picture of it.
##
## Usage: godot --script godot_scene.gd -- SCENE.glb PICTURE.png X Z HEIGHT YAW PITCH
## The camera's arguments are those of blender_scene.py.

const FOV_DEG := 70.0
const SETTLING_FRAMES := 3


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	if document.append_from_file(arguments[0], state) != OK:
		quit(1)
		return
	var scene := document.generate_scene(state)
	root.add_child(scene)
	await process_frame
	for name: String in ["ground", "water", "cottage", "bridge", "oak"]:
		if not scene.has_node(name):
			printerr("there is no `%s`" % name)
			quit(1)
			return

	var camera := Camera3D.new()
	root.add_child(camera)
	var above := Vector3(float(arguments[2]), 10000.0, float(arguments[3]))
	var ground: Mesh = scene.get_node("ground").mesh
	var hit := ground.generate_triangle_mesh().intersect_ray(above, Vector3.DOWN)
	camera.position = hit.position + Vector3.UP * float(arguments[4])
	camera.rotation_degrees = Vector3(float(arguments[6]), -float(arguments[5]), 0.0)
	camera.fov = FOV_DEG
	camera.environment = _daylight()
	var sun := DirectionalLight3D.new()
	sun.rotation_degrees = Vector3(-50.0, -35.0, 0.0)
	sun.light_energy = 1.4
	sun.shadow_enabled = true
	sun.directional_shadow_mode = DirectionalLight3D.SHADOW_PARALLEL_2_SPLITS
	sun.directional_shadow_max_distance = 300.0
	root.add_child(sun)
	for frame in SETTLING_FRAMES:
		await RenderingServer.frame_post_draw
	quit(root.get_texture().get_image().save_png(arguments[1]))


func _daylight() -> Environment:
	var environment := Environment.new()
	environment.background_mode = Environment.BG_SKY
	environment.sky = Sky.new()
	environment.sky.sky_material = ProceduralSkyMaterial.new()
	return environment
