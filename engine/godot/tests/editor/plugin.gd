@tool
extends EditorPlugin
## Checks the add-on in the editor, if `editor` is among the arguments after `--`, and then quits.

const EXTENSION := "res://addons/thalweg/thalweg.gdextension"
const SCENE := "res://tests/world/valley.tscn"
const COPY := "res://tests/world/saved.tscn"
const MAX_WAIT_MS := 60000

var _failures := 0


func _enter_tree() -> void:
	if "editor" in OS.get_cmdline_user_args():
		_check.call_deferred()


func _check() -> void:
	var files := EditorInterface.get_resource_filesystem()
	await get_tree().create_timer(1.0).timeout
	await _until("the files are scanned", func() -> bool: return not files.is_scanning())
	EditorInterface.open_scene_from_path(SCENE)
	EditorInterface.set_main_screen_editor("3D")
	await _until("the preview is drawn", _is_drawn)
	EditorInterface.edit_node(_terrain())

	_terrain().recipe = "eartj"
	await _until("the node warns", func() -> bool: return not _terrain().get_problems().is_empty())
	_terrain().recipe = "plains"
	_terrain().set("models/oak", BoxMesh.new())
	await _until("the new recipe is drawn", _is_drawn)
	_terrain().lower_button.call()
	var spawn: Vector3 = _terrain().to_global(_terrain().get_spawn())
	await _until("the spawn point is lowered", func() -> bool: return absf(spawn.y) < 0.01)

	GDExtensionManager.reload_extension(EXTENSION)
	await _until("the preview is drawn after a reload", _is_drawn)
	await _until("the properties are kept", _has_changes)

	EditorInterface.save_scene_as(COPY, false)
	EditorInterface.close_scene()
	await get_tree().process_frame
	EditorInterface.open_scene_from_path(COPY)
	await _until("the saved scene is drawn", _is_drawn)
	await _until("the properties are saved", _has_changes)
	print("%d failures" % _failures)
	get_tree().quit(mini(_failures, 1))


func _terrain() -> Node3D:
	return EditorInterface.get_edited_scene_root()


func _is_drawn() -> bool:
	var terrain := _terrain()
	if terrain == null or not terrain.has_method("get_stats") or terrain.get_problems():
		return false
	return terrain.get_stats().drawn_chunks > 0 and terrain.get_stats().missing_chunks == 0


func _has_changes() -> bool:
	return _terrain().recipe == "plains" and _terrain().get("models/oak") is BoxMesh


func _until(what: String, condition: Callable) -> void:
	var deadline := Time.get_ticks_msec() + MAX_WAIT_MS
	await get_tree().create_timer(0.3).timeout
	while not condition.call() and Time.get_ticks_msec() < deadline:
		await get_tree().process_frame
	if not condition.call():
		_failures += 1
		print("FAILED: it never happened that ", what)
