extends "rig.gd"
## Checks what the add-on draws, and saves the pictures in the project's folder `pictures`.

const TOWN := [-6345.0, -9620.0]
const OWN_SHADER := """
shader_type spatial;
render_mode unshaded;
#include "res://addons/thalweg/shaders/chunk.gdshaderinc"
uniform vec3 paint;
void vertex() { VERTEX.y += thalweg_morph_rise(VERTEX, UV2, MODEL_MATRIX); }
void fragment() { ALBEDO = paint * step(0.0, thalweg_normal(UV).y); }
"""


func _initialize() -> void:
	# A software renderer takes seconds for a frame, so only the pictures are drawn.
	RenderingServer.render_loop_enabled = false
	run_checks()


func picture(title: String) -> Image:
	RenderingServer.render_loop_enabled = true
	for frame in 2:
		await RenderingServer.frame_post_draw
	RenderingServer.render_loop_enabled = false
	var image := root.get_texture().get_image()
	DirAccess.make_dir_absolute("res://pictures")
	var method := RenderingServer.get_current_rendering_method()
	image.save_png("res://pictures/%s-%s.png" % [method, title])
	return image


## The share of the pixels in the picture's lower third that pass a test.
func share_below(image: Image, test: Callable) -> float:
	var count := 0
	var rows := range(image.get_height() * 2 / 3.0, image.get_height())
	for y: int in rows:
		for x in image.get_width():
			count += int(test.call(image.get_pixel(x, y)))
	return float(count) / (rows.size() * image.get_width())


func is_magenta(colour: Color) -> bool:
	return minf(colour.r, colour.b) > 2.0 * colour.g + 0.1


func is_green(colour: Color) -> bool:
	return colour.g > 1.15 * colour.b and colour.g > 0.95 * colour.r and colour.g > 0.1


func press(key: Key, is_pressed: bool) -> void:
	var event := InputEventKey.new()
	event.physical_keycode = key
	event.pressed = is_pressed
	Input.parse_input_event(event)


func expect_a_walk(title: String) -> void:
	await settle()
	var walker: CharacterBody3D = root.get_camera_3d().get_parent()
	var start := walker.global_position
	press(KEY_W, true)
	await until("it walks", func() -> bool: return walker.global_position.distance_to(start) > 4.0)
	press(KEY_W, false)
	await until("the walker stands", walker.is_on_floor)
	expect(share_below(await picture(title), is_green) > 0.5, "the spawn point's meadow is green")


func check_demo() -> void:
	scene = load(ProjectSettings.get_setting("application/run/main_scene")).instantiate()
	root.add_child(scene)
	terrain = scene.get_node("Terrain")
	await expect_a_walk("demo")
	for key: Key in [KEY_B, KEY_H, KEY_V]:
		press(key, true)
		await steps(3)
		press(key, false)
	await settle()
	expect(terrain.get_strokes().contains("raise"), "H raises a hill")
	expect(terrain.is_ground_ready(), "V goes to a village")


func check_one_node() -> void:
	if scene:
		scene.free()
	terrain = ThalwegTerrain.new()
	terrain.view_distance = 1000.0
	scene = terrain
	root.add_child(scene)
	await expect_a_walk("one-node")


func check_no_cracks() -> void:
	await begin({"view_distance": 4000.0}, TOWN)
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = Color.MAGENTA
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color.WHITE
	camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	camera.position.y += 60.0
	camera.rotation_degrees.x = 12.0
	await settle()
	expect(share_below(await picture("cracks"), is_magenta) == 0.0, "no sky shows through the land")


func check_own_looks() -> void:
	var paint := Image.create_empty(8, 8, false, Image.FORMAT_RGB8)
	paint.fill(Color.MAGENTA)
	var standard := StandardMaterial3D.new()
	standard.albedo_color = Color.MAGENTA
	var shaded := ShaderMaterial.new()
	shaded.shader = Shader.new()
	shaded.shader.code = OWN_SHADER
	shaded.set_shader_parameter("paint", Vector3(1.0, 0.0, 1.0))
	await begin({"view_distance": 500.0})
	scene.add_child(load("res://addons/thalweg/daylight.tscn").instantiate())
	var looks := [
		["texture", "ground_textures/grass", ImageTexture.create_from_image(paint)],
		["standard", "ground_material", standard],
		["shader", "ground_material", shaded],
	]
	for look: Array in looks:
		terrain.set(look[1], look[2])
		await settle()
		expect(share_below(await picture(look[0]), is_magenta) > 0.3, "the own %s shows" % look[0])
		terrain.set(look[1], null)
