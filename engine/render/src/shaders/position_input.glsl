// The inputs that every fragment shader of the scene's geometry has.

in vec3 v_position;
#ifdef FORWARD
in vec4 v_fog;
#endif
