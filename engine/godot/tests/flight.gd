extends "rig.gd"
## The benchmark: flies at 100 m/s while a body walks, and prints its figures as JSON.
##
## The arguments after `--` are the seed and the seconds.

const SPEED := 100.0
const ALTITUDE := 28.0
const WALK_SPEED := 4.5


func _initialize() -> void:
	Engine.max_fps = 60
	var arguments := OS.get_cmdline_user_args()
	await process_frame
	await begin({"seed": arguments[0]})
	camera.far = 16000.0
	await settle()
	var heading := _way_inland()
	camera.basis = Basis.looking_at(heading)
	var body: CharacterBody3D = add_body(CharacterBody3D.new(), camera.position)
	var errors := ray_errors(1000)
	var unsupported := {"steps": 0}
	physics_frame.connect(_walk_body.bind(body, heading, unsupported))

	var main_ms: Array[float] = []
	var memory_mib: Array[float] = []
	for frame in 60 * int(arguments[1]):
		camera.position += heading * SPEED / 60.0
		camera.position.y = maxf(terrain.get_height(camera.position), 0.0) + ALTITUDE
		await process_frame
		main_ms.append(terrain.get_stats().main_ms)
		if frame % 30 == 0:
			memory_mib.append(_resident_mib())
	var figures := {"main_ms": main_ms, "memory_mib": memory_mib}
	figures["hole_frames"] = terrain.get_stats().hole_frames
	figures["unsupported_steps"] = unsupported.steps
	camera.position.y -= ALTITUDE - 2.0
	await settle()
	figures["ray_error_m"] = (errors + ray_errors(1000)).max()
	print(JSON.stringify(figures))
	quit(mini(failures, 1))


func _walk_body(body: CharacterBody3D, heading: Vector3, unsupported: Dictionary) -> void:
	unsupported.steps += int(ray_down(body.position).is_empty())
	walk(body, heading.rotated(Vector3.UP, 0.6 * float(body.is_on_wall())) * WALK_SPEED)


## The direction with the most land in the first 6 km.
func _way_inland() -> Vector3:
	var best := Vector3.ZERO
	var most_land := -1
	for turn in 16:
		var heading := Vector3.FORWARD.rotated(Vector3.UP, TAU * turn / 16.0)
		var is_land := func(step: int) -> bool:
			return terrain.get_height(heading * 200.0 * step) > 0.0
		var land := range(30).filter(is_land).size()
		if land > most_land:
			best = heading
			most_land = land
	return best


func _resident_mib() -> float:
	var pages := FileAccess.open("/proc/self/statm", FileAccess.READ).get_line().split(" ")[1]
	return float(pages) / 256.0
