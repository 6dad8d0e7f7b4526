extends "rig.gd"
## Checks the add-on in a headless Godot. Arguments after `--` name the checks to run.

## The middle of a bridge in a town of `earth`, seed 1.
const BRIDGE := [-6380.3, -9682.6]
const SHORT_VIEW := {"view_distance": 1000.0}


func _initialize() -> void:
	run_checks()


func expect_exact_rays() -> void:
	var errors := ray_errors(300)
	expect(errors.size() > 200 and errors.max() < 0.01, "rays miss by %s" % errors.max())


func check_one_node() -> void:
	scene = Node3D.new()
	terrain = ThalwegTerrain.new()
	scene.add_child(terrain)
	root.add_child(scene)
	var spawn := terrain.get_spawn()
	expect(spawn.x == 0.0 and spawn.z == 0.0 and spawn.y > 0.0, "the spawn point is %s" % spawn)
	await terrain.ground_ready
	var hit := ray_down(spawn + Vector3.UP * 0.5)
	expect(hit.get("collider") == terrain, "a ray names the terrain")
	expect(hit.position.distance_to(spawn) < 0.1, "there is ground at the spawn point")
	expect(Performance.get_custom_monitor("Thalweg/drawn_chunks") > 0, "the monitors count")


func check_styles_and_a_moved_node() -> void:
	for style: String in ["smooth", "flat", "blocky"]:
		var properties := {"view_distance": 1000.0, "settings": {"view.style": style}}
		properties["position"] = Vector3(0.0, -40.0, 0.0)
		properties["rotation"] = Vector3(0.0, 0.7, 0.0)
		await begin(properties, [4096.0, -20480.0])
		expect_exact_rays()


func check_bodies_anywhere() -> void:
	await begin(SHORT_VIEW, BRIDGE)
	var bodies: Array[PhysicsBody3D] = []
	for index in 12:
		var buried := Vector3(250.0 * index, -100.0, -300.0 * index)
		bodies.append(add_body(CharacterBody3D.new(), buried))
	var box: RigidBody3D = add_body(RigidBody3D.new(), Vector3(-3000.0, -100.0, 0.0))
	box.lock_rotation = true
	var ghost := add_body(CharacterBody3D.new(), Vector3(5.0, -100.0, 5.0))
	ghost.collision_mask = 4
	var all_stand := func() -> bool:
		for body: CharacterBody3D in bodies:
			walk(body, Vector3.ZERO)
		return (
			terrain.get_stats().missing_chunks == 0
			and bodies.all(func(body: CharacterBody3D) -> bool: return body.is_on_floor())
			and not ray_down(box.position, 1.5).is_empty()
		)
	await until("all bodies stand", all_stand)
	for body: PhysicsBody3D in bodies + [box]:
		var above := body.position.y - terrain.get_height(body.position, true)
		expect(above > 0.5, "a body is %s m above its ground" % above)
	expect(ghost.position.y == -100.0, "a body that ignores the terrain is left alone")


func check_town() -> void:
	await begin(SHORT_VIEW, BRIDGE)
	var water := terrain.get_water_height(Vector3.ZERO)
	expect(water > terrain.get_height(Vector3.ZERO) + 1.0, "the river is deep")
	expect(absf(water - terrain.get_water_height(Vector3.ZERO, true)) < 0.01, "levels agree")
	expect(ray_down(Vector3.UP * 50.0).position.y > water + 0.5, "the bridge has a deck")
	var kinds := {}
	for feature in terrain.get_features(Vector3.ZERO, 300.0):
		kinds[feature.kind] = feature
	expect(
		kinds.has_all(["river", "road", "street", "field", "town"]), "kinds: %s" % [kinds.keys()]
	)
	expect(is_nan(terrain.get_water_height(kinds.town.position)), "the town is dry")
	expect(terrain.get_biome(kinds.town.position) != "", "the town has a biome")


func check_a_body_stays_in_a_cave() -> void:
	await begin({"view_distance": 1000.0, "recipe": "wilds"})
	var passages := terrain.get_features(Vector3.ZERO, 25000.0).filter(
		func(one: Dictionary) -> bool: return one.kind == "passage" and one.type == "passage"
	)
	var points: PackedVector3Array = passages[0].points
	camera.position = points[points.size() - 12] + Vector3.UP * 1.5
	var body := add_body(RigidBody3D.new(), camera.position)
	await settle()
	expect(body.position.distance_to(camera.position) < 4.0, "the body lies on the floor")
	expect(terrain.get_height(body.position) > body.position.y + 3.0, "it is underground")
	var up := PhysicsRayQueryParameters3D.create(
		camera.position, camera.position + Vector3.UP * 30, 1
	)
	expect(
		not scene.get_world_3d().direct_space_state.intersect_ray(up).is_empty(), "there is a roof"
	)


func check_far_from_the_spawn_point() -> void:
	await begin({"view_distance": 1000.0, "recipe": "endless"})
	var start := terrain.get_world_coordinates(Vector3.ZERO)
	var offsets: Array[Vector3] = []
	terrain.origin_shifted.connect(offsets.append)
	camera.position.x = 500000.0
	expect(not terrain.is_ground_ready(), "a jump is known at once")
	var body: CharacterBody3D = add_body(CharacterBody3D.new(), Vector3(500003.0, -900.0, 0.0))
	await steps(3)
	expect(offsets == [Vector3(-500000.0, 0.0, 0.0)], "the origin moved by %s" % [offsets])
	expect(camera.position.x == 0.0 and body.position.x == 3.0, "the scene moved with it")
	expect(terrain.get_world_coordinates(body.position)[0] == start[0] + 500003.0, "x is kept")
	expect(terrain.get_position_of(start[0], start[1]).x == -500000.0, "and is converted back")
	expect(terrain.get_spawn().x == -500000.0, "the spawn point is left behind")
	camera.position.y = terrain.get_height(Vector3.ZERO, true) + 2.0
	await settle()
	expect_exact_rays()
	expect(body.position.y > terrain.get_height(body.position), "the body is on the ground")


func check_strokes() -> void:
	await begin(SHORT_VIEW)
	var body := add_body(CharacterBody3D.new(), camera.position)
	var before := terrain.get_height(Vector3.ZERO)
	expect(terrain.add_stroke("raise", Vector3.ZERO, 40.0, 9.0), "the stroke is taken")
	await until("the hill is drawn", func() -> bool: return body.position.y > before + 8.0)
	await settle()
	expect_exact_rays()
	for style: String in ["flat", "smooth"]:
		terrain.settings = {"view.style": style}
		expect(terrain.get_height(Vector3.ZERO, true) > before + 8.0, "a style keeps the strokes")
		await settle()
	expect(terrain.get_strokes().contains("raise") and terrain.set_strokes(""), "undo is taken")
	await until(
		"the hill is gone", func() -> bool: return terrain.get_height(Vector3.ZERO) == before
	)


func check_stand_ins() -> void:
	var tower := StaticBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.position.y = 20.0
	shape.shape.size = Vector3(6.0, 1.0, 6.0)
	var look := MeshInstance3D.new()
	look.mesh = BoxMesh.new()
	look.material_override = StandardMaterial3D.new()
	var lamp := OmniLight3D.new()
	var scenes: Array[PackedScene] = [PackedScene.new(), PackedScene.new()]
	for part: Node in [shape, look]:
		tower.add_child(part)
		part.owner = tower
	scenes[0].pack(tower)
	scenes[1].pack(lamp)
	tower.free()
	lamp.free()
	var own := {
		"models/bridge": scenes[0], "models/cottage": scenes[1], "models/oak": BoxMesh.new()
	}
	await begin(own.merged(SHORT_VIEW), BRIDGE)
	expect(ray_down(Vector3.UP * 50.0).position.y > 24.0, "the stand-in's own shape collides")
	var lamps := terrain.get_children()
	expect(lamps.size() > 2, "a live scene is there as nodes")
	for one: Node3D in lamps:
		expect(absf(one.position.y - terrain.get_height(one.position)) < 0.2, "it is on the ground")
	camera.position.x += 2000.0
	await until("the nodes are freed", func() -> bool: return not lamps.any(is_instance_valid))


func check_files_of_the_project() -> void:
	if scene:
		scene.free()
	scene = load("res://tests/world/valley.tscn").instantiate()
	root.add_child(scene)
	terrain = scene
	terrain.set_world_origin(60.0, 60.0)
	expect(terrain.get_problems().is_empty(), "problems: %s" % terrain.get_problems())
	var height := terrain.get_height(Vector3.ZERO, true)
	expect(absf(height - 140.0) < 3.0, "the map's 120 m and the stroke's 20 m give %s" % height)


func _write_island(height_m: float) -> void:
	var point := {"type": "Point", "coordinates": [0, 0]}
	var properties := {"kind": "peak", "height_m": height_m, "radius_m": 1500}
	var file := FileAccess.open("user://live.geojson", FileAccess.WRITE)
	file.store_string(JSON.stringify({"properties": properties, "geometry": point}))


func check_an_edited_sketch() -> void:
	_write_island(100)
	await begin({"view_distance": 1000.0, "recipe": "user://live.geojson"}, [0.0, 0.0])
	var top := Vector3.UP * 1000.0
	var height := func() -> float: return ray_down(top, 2000.0).get("position", Vector3.ZERO).y
	expect(absf(height.call() - 100.0) < 15.0, "the peak is %s m high" % height.call())
	_write_island(120)
	await until("the land is made again", func() -> bool: return height.call() > 110.0)
	await steps(120)
	await settle()
	expect_exact_rays()
	expect(terrain.get_stats().hole_frames == 0, "the old land stays until the new is ready")


func check_leaving_the_tree() -> void:
	await begin(SHORT_VIEW)
	scene.remove_child(terrain)
	await steps(2)
	expect(ray_down(camera.position).is_empty(), "the collision goes with the node")
	scene.add_child(terrain)
	await settle()
	expect_exact_rays()
	terrain.seed = "another"
	await steps(2)


## tools/check-godot.sh allows errors in the output only after this check has begun, so it is last.
func check_bad_input() -> void:
	await begin(SHORT_VIEW)
	var height := terrain.get_height(Vector3.ZERO)
	var cases := [
		["recipe", "eartj", "the nearest is `earth`"],
		["recipe", "res://nowhere.toml", "res://nowhere.toml"],
		["recipe", "res://tests/world/strokes.jsonl", "strokes.jsonl"],
		["edits", "res://tests/world/valley.toml", "res://tests/world/valley.toml"],
		["profile", "fast", "`profile`"],
		["upload_ms_per_frame", -1.0, "`upload_ms_per_frame`"],
		["view_distance", NAN, "`view_distance`"],
		["settings", {"view.detial": 1}, "`detail`"],
		["settings", {"world.size_m": "wide"}, "size_m"],
		["scale", Vector3(2.0, 2.0, 2.0), "scaled"],
		["models/oak", PackedScene.new(), "`models/oak`"],
	]
	for case: Array in cases:
		var good: Variant = terrain.get(case[0])
		terrain.set(case[0], case[1])
		var names_it := func() -> bool: return "".join(terrain.get_problems()).contains(case[2])
		await until("%s is named" % case[2], names_it)
		terrain.set(case[0], good)
		await until("all is well again", func() -> bool: return terrain.get_problems().is_empty())
	terrain.settings = {"world.map.range_m": Vector2(-40.0, 500.0)}
	expect(terrain.get_problems().is_empty(), "a vector is a pair of numbers")
	terrain.settings = {}
	terrain.set("models/okay", BoxMesh.new())
	terrain.set("ground_textures/grass", BoxMesh.new())
	expect(not terrain.add_stroke("rise", Vector3.ZERO, 10.0, 1.0), "an unknown brush is refused")
	expect(not terrain.add_stroke("raise", Vector3.ZERO, -1.0, 1.0), "a bad radius is refused")
	expect(not terrain.set_strokes("{"), "bad strokes are refused")
	expect(is_nan(terrain.get_height(Vector3.INF)), "infinity has no height")
	expect(terrain.get_features(Vector3.ZERO, 1e9).is_empty(), "a huge radius is refused")
	await settle()
	expect(terrain.get_height(Vector3.ZERO) == height, "the world is as it was")
