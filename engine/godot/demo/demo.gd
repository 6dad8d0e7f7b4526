extends Node3D
## Shows what a script can do with the terrain: ask about it, sculpt it, and drop bodies on it.

const KEYS := "WASD: walk    F: fly    B: throw a ball    H: raise a hill    V: go to a village"
const VILLAGE_SEARCH_M := 15000.0
const BALL_SPEED := 14.0
const HILL_AHEAD_M := 40.0

@onready var _terrain: ThalwegTerrain = $Terrain
@onready var _walker: Node3D = $Walker
@onready var _caption: Label = $Caption


func _process(_delta: float) -> void:
	if _terrain.is_ground_ready():
		_caption.text = "%s\n%s" % [KEYS, _terrain.get_biome(_walker.global_position).capitalize()]


func _unhandled_key_input(event: InputEvent) -> void:
	if not event.is_pressed() or event.is_echo():
		return
	var eye := get_viewport().get_camera_3d().global_transform
	match (event as InputEventKey).physical_keycode:
		KEY_B:
			_throw_ball(eye)
		KEY_H:
			_terrain.add_stroke("raise", eye * (Vector3.FORWARD * HILL_AHEAD_M), 30.0, 8.0)
		KEY_V:
			go_to_a_village()


func go_to_a_village() -> void:
	var features := _terrain.get_features(_walker.global_position, VILLAGE_SEARCH_M)
	var villages := features.filter(
		func(one: Dictionary) -> bool: return one.kind in ["village", "town"]
	)
	if not villages.is_empty():
		_walker.global_position = villages.pick_random().position
		_walker.reset_physics_interpolation()


func _throw_ball(eye: Transform3D) -> void:
	var ball := RigidBody3D.new()
	var shape := CollisionShape3D.new()
	var look := MeshInstance3D.new()
	shape.shape = SphereShape3D.new()
	look.mesh = SphereMesh.new()
	ball.add_child(shape)
	ball.add_child(look)
	ball.position = eye * (Vector3.FORWARD * 1.5)
	ball.linear_velocity = -eye.basis.z * BALL_SPEED
	add_child(ball)
