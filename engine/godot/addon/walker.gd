extends CharacterBody3D
## A first-person character that walks, swims and flies over a ThalwegTerrain.
##
## W, A, S and D move, Shift runs, Space jumps, and F turns flying on or off. A click captures the
## mouse, and Escape lets it go.

const WALK_SPEED := 4.5
const SWIM_SPEED := 2.0
const FLY_SPEED := 30.0
const RUN_FACTOR := 3.0
const JUMP_SPEED := 5.0
const RADIANS_PER_PIXEL := 0.0025
## The depth of the feet at which the character floats.
const FLOATING_DEPTH := 1.3

## The terrain to walk on. If it is empty, that is the first one in the scene.
@export var terrain: ThalwegTerrain
## Whether to start at the terrain's spawn point, and not where the node is.
@export var starts_at_spawn := true

var is_flying := false

@onready var _camera: Camera3D = $Camera3D


func _ready() -> void:
	if terrain == null:
		terrain = get_tree().root.find_children("*", "ThalwegTerrain", true, false).pop_front()
	if terrain == null:
		push_error("The walker needs a ThalwegTerrain; add one to the scene")
		set_physics_process(false)
	elif starts_at_spawn:
		global_position = terrain.to_global(terrain.get_spawn())
		global_rotation.y = terrain.global_rotation.y + terrain.get_spawn_rotation()


func _unhandled_input(event: InputEvent) -> void:
	var motion := event as InputEventMouseMotion
	var key := event as InputEventKey
	if motion and Input.mouse_mode == Input.MOUSE_MODE_CAPTURED:
		rotate_y(-motion.screen_relative.x * RADIANS_PER_PIXEL)
		var pitch := _camera.rotation.x - motion.screen_relative.y * RADIANS_PER_PIXEL
		_camera.rotation.x = clampf(pitch, -PI / 2.0, PI / 2.0)
	elif event is InputEventMouseButton and event.is_pressed():
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED
	elif event.is_action_pressed("ui_cancel"):
		Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	elif key and key.pressed and not key.echo and key.physical_keycode == KEY_F:
		is_flying = not is_flying


func _physics_process(delta: float) -> void:
	if not terrain.is_ground_ready():
		return
	var wish := Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S)).normalized()
	if Input.is_physical_key_pressed(KEY_SHIFT):
		wish *= RUN_FACTOR
	if is_flying:
		velocity = _camera.global_basis * wish * FLY_SPEED
	else:
		_walk(global_basis * wish, delta)
	move_and_slide()


func _walk(wish: Vector3, delta: float) -> void:
	# On dry land the depth is NAN, which is greater than nothing.
	var depth := terrain.get_water_height(global_position) - global_position.y
	var is_swimming := depth > FLOATING_DEPTH
	var rise := depth - FLOATING_DEPTH if is_swimming else velocity.y + get_gravity().y * delta
	if Input.is_physical_key_pressed(KEY_SPACE) and (is_on_floor() or is_swimming):
		rise = JUMP_SPEED
	velocity = wish * (SWIM_SPEED if is_swimming else WALK_SPEED) + Vector3.UP * rise


func _axis(negative: Key, positive: Key) -> float:
	var is_positive := Input.is_physical_key_pressed(positive)
	return float(is_positive) - float(Input.is_physical_key_pressed(negative))
