extends DirectionalLight3D
## A sun that is about as bright in every renderer.

## The Compatibility renderer adds a light that casts shadows to the picture after tone mapping,
## which makes it far brighter.
const COMPATIBILITY_FACTOR := 0.36


func _ready() -> void:
	if RenderingServer.get_current_rendering_method() == "gl_compatibility" and shadow_enabled:
		light_energy *= COMPATIBILITY_FACTOR
