// The empty fragment shader for terrain in shadow maps, which store only depth.

void main() {}
