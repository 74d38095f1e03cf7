#version 330 core
// A glyph's coverage comes from the atlas, and a box's from its signed distance in pixels.

uniform sampler2D atlas;

in vec2 place;
flat in vec4 shape;  // half size, corner radius, 1 for a glyph
flat in vec4 paint;

out vec4 pixel;

void main() {
    float cover;
    if (shape.w > 0.5) {
        cover = textureLod(atlas, place, 0.0).r;
        // Blending in sRGB thins light text, so light text gets a little more weight.
        cover += cover * (1.0 - cover) * 0.55 * paint.g;
    } else {
        vec2 beyond = abs(place) - shape.xy + shape.z;
        float outside = length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0) - shape.z;
        cover = clamp(0.5 - outside, 0.0, 1.0);
    }
    pixel = vec4(paint.rgb, 1) * paint.a * cover;
}
