#version 330 core
// Draws a segment as a capsule, with an antialiased edge.

uniform float opacity;
uniform vec2 depths;
uniform float roundness;  // 1 to shade it as a tube

noperspective in vec4 segment;
in vec3 shade;

out vec4 pixel;

void main() {
    float away = length(vec2(segment.x - clamp(segment.x, 0.0, segment.z), segment.y));
    float cover = clamp(segment.w + 0.5 - away, 0.0, 1.0);
    if (cover < 0.03) discard;
    // A soft edge lies a little deeper, so that it does not cut into the next segment.
    gl_FragDepth = gl_FragCoord.z + 0.02 * depths.x * (1.0 - cover);
    float edge = min(away / segment.w, 1.0);
    pixel = vec4(shade * mix(1.0, 1.18 - 0.62 * edge * edge, roundness), 1) * cover * opacity;
}
