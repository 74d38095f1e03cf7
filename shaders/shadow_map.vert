#version 330 core
// Meshes as the light sees them. Only lit surfaces cast shadows; arrows and other marks do not.

uniform mat4 shadow_from_mesh;

in vec3 position;
in float kind;

void main() {
    vec3 place = (shadow_from_mesh * vec4(position, 1)).xyz;
    gl_Position = kind == 0.0 ? vec4(2.0 * place - 1.0, 1) : vec4(2, 2, 2, 1);
}
