extends SceneTree
## Checks the exported models that the editor has imported into the project's folder `models`.


func _initialize() -> void:
	var failures := 0
	for name: String in ["oak", "cottage", "bridge", "boulder"]:
		var model: Node = load("res://models/%s.glb" % name).instantiate()
		var meshes := model.find_children("*", "MeshInstance3D")
		var shapes := model.find_children("*", "CollisionShape3D")
		if meshes.size() != 1 or shapes.is_empty():
			failures += 1
			print("FAILED: one mesh and a collider are wanted\n", model.get_tree_string_pretty())
		model.free()
	print("%d failures" % failures)
	quit(mini(failures, 1))
