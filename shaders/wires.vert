#version 330 core
// Thick lines. Each segment is sent six times, turned in 4D, projected along W and then by the camera.

uniform mat4 world_from_wires;
uniform mat4 clip_from_world;
uniform vec2 half_viewport;
uniform float half_width;     // pixels
uniform float w_perspective;  // one over the eye's distance along W
uniform vec2 depths;          // scale and offset into this scene's depth slice: see scratch.py
uniform vec3 backdrop;
uniform vec3 towards_viewer;  // in the world; zero for plain lines that ignore depth

in vec4 start;
in vec4 end;
in vec3 colour;

noperspective out vec4 segment;  // pixels along and across the line, its length and half width
out vec3 shade;

const vec2 CORNERS[6] = vec2[](
    vec2(0, -1), vec2(1, -1), vec2(1, 1), vec2(0, -1), vec2(1, 1), vec2(0, 1));

// Returns pixels from the viewport's centre, and depth. `nearness` is 1 at the origin.
vec3 on_screen(vec4 point, out float nearness) {
    vec4 turned = world_from_wires * point;
    nearness = 1.0 / (1.0 - w_perspective * turned.w);
    vec4 clip = clip_from_world * vec4(turned.xyz * nearness, 1);
    nearness *= 1.0 + 0.2 * dot(turned.xyz, towards_viewer);
    return vec3(clip.xy * half_viewport, clip.z) / clip.w;
}

void main() {
    vec2 corner = CORNERS[gl_VertexID % 6];
    float near_a, near_b;
    vec3 a = on_screen(start, near_a), b = on_screen(end, near_b);
    float span = distance(a.xy, b.xy);
    vec2 along = span > 1e-4 ? (b.xy - a.xy) / span : vec2(1, 0);
    float nearness = mix(near_a, near_b, corner.x);

    // What is nearer, in W or to the viewer, is thicker and stronger.
    float radius = half_width * nearness * nearness;
    vec2 reach = vec2(2.0 * corner.x - 1.0, corner.y) * (radius + 1.0);
    vec3 point = mix(a, b, corner.x);
    point.xy += reach.x * along + reach.y * vec2(-along.y, along.x);
    gl_Position = vec4(point.xy / half_viewport, point.z * depths.x + depths.y, 1);
    segment = vec4(corner.x * span + reach.x, reach.y, span, radius);
    shade = mix(backdrop, colour, clamp(1.0 + 0.7 * (nearness - 1.0), 0.6, 1.0));
}
