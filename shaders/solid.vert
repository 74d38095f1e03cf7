#version 330 core
// Lit meshes. The light is fixed to the camera, so whatever faces the viewer is readable.

uniform mat4 eye_from_mesh;
uniform mat4 clip_from_eye;

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec3 marking;  // letter (1 to 3 for X to Z), its sign, and the radius of a badge
in vec3 colour;

centroid out vec3 shade;
out vec2 place;
flat out vec3 mark;

const vec3 LIGHT = normalize(vec3(-0.15, 0.5, 0.85));

void main() {
    vec4 eye = eye_from_mesh * vec4(position, 1);
    float badge = marking.z;
    // A badge floats in front of the ring that carries it, along the line of sight.
    eye.xyz += badge * (vec3(uv, 0) - 3.2 * normalize(eye.xyz));
    gl_Position = clip_from_eye * eye;

    vec3 facing = normalize(mat3(eye_from_mesh) * normal);
    float light = 0.70 + 0.36 * dot(facing, LIGHT);
    shade = colour * (badge > 0.0 ? 1.0 : max(light, 0.56));
    place = uv;
    mark = marking;
}
