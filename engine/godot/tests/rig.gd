extends SceneTree
## What the checks and the benchmark share: a terrain, a camera, and ways to wait and to probe.

## It only guards against a hang.
const MAX_WAIT_MS := 60000

var terrain: ThalwegTerrain
var camera: Camera3D
var scene: Node3D
var failures := 0


## Runs the script's `check_` methods, or those named by the arguments after `--`, and quits.
func run_checks() -> void:
	Engine.max_fps = 120
	seed(1)
	await process_frame
	var wanted := OS.get_cmdline_user_args()
	for method in get_script().get_script_method_list():
		if method.name.begins_with("check_") and (wanted.is_empty() or method.name in wanted):
			print(method.name)
			await call(method.name)
			await process_frame
	scene.free()
	print("%d failures" % failures)
	quit(mini(failures, 1))


func expect(holds: bool, what: String) -> void:
	if not holds:
		failures += 1
		print("FAILED: ", what)


func until(what: String, condition: Callable) -> void:
	var deadline := Time.get_ticks_msec() + MAX_WAIT_MS
	while not condition.call() and Time.get_ticks_msec() < deadline:
		await physics_frame
	expect(condition.call(), "it never happened that " + what)


func steps(count: int) -> void:
	for step in count:
		await physics_frame


## Starts a scene with the camera above the origin, which is the world's `at` if that is given.
func begin(properties := {}, at := []) -> void:
	if scene:
		scene.free()
	scene = Node3D.new()
	terrain = ThalwegTerrain.new()
	camera = Camera3D.new()
	for key: String in properties:
		terrain.set(key, properties[key])
	scene.add_child(terrain)
	scene.add_child(camera)
	root.add_child(scene)
	if at:
		terrain.set_world_origin(at[0], at[1])
	camera.position.y = terrain.get_height(Vector3.ZERO, true) + 2.0
	await settle()


## Waits until the whole view and the collision around the camera have loaded.
func settle() -> void:
	for frame in 3:
		await process_frame
	await steps(3)
	await until(
		"the view is full",
		func() -> bool: return terrain.is_ground_ready() and terrain.get_stats().missing_chunks == 0
	)
	await steps(150)


## The first thing on the terrain's layer that a ray meets on its way down.
func ray_down(above: Vector3, length := 200.0) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(above, above + Vector3.DOWN * length, 1)
	return scene.get_world_3d().direct_space_state.intersect_ray(query)


## The differences between rays' hits and the drawn ground around the camera, less hits on props.
func ray_errors(count: int) -> Array[float]:
	var errors: Array[float] = []
	for ray in count:
		var at := camera.global_position + Vector3(randf_range(-16, 16), 0, randf_range(-16, 16))
		at.y = terrain.get_height(at)
		var hit := ray_down(at + Vector3.UP * 30.0)
		if hit.is_empty() or hit.shape == 0:
			errors.append(absf(hit.position.y - at.y) if hit else 1000.0)
	return errors


func add_body(body: PhysicsBody3D, position: Vector3) -> PhysicsBody3D:
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	body.add_child(shape)
	body.position = position
	body.collision_layer = 2
	scene.add_child(body)
	return body


func walk(body: CharacterBody3D, speed: Vector3) -> void:
	body.velocity = speed + Vector3.UP * (body.velocity.y - 9.8 / 60.0)
	body.move_and_slide()
