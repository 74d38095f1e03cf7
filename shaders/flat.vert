#version 330 core
// Text, boxes and strokes. Each is a rectangle, sent six times: once for each triangle corner.

uniform vec2 clip_from_pixel;
uniform float texel;  // one over the atlas's side

in vec4 box;     // centre and half size, in pixels
in vec4 style;   // direction of the first side, corner radius, 1 for a glyph
in vec4 glyph;   // centre and half size in the atlas, in texels
in vec4 colour;

out vec2 place;  // pixels from the centre, or a place in the atlas
flat out vec4 shape;
flat out vec4 paint;

const vec2 CORNERS[6] = vec2[](
    vec2(-1, -1), vec2(-1, 1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(1, -1));

void main() {
    vec2 corner = CORNERS[gl_VertexID % 6];
    bool is_glyph = style.w > 0.5;
    vec2 reach = corner * (box.zw + (is_glyph ? 0.0 : 1.0));  // a pixel more, for the soft edge
    vec2 pixel = box.xy + reach.x * style.xy + reach.y * vec2(-style.y, style.x);
    gl_Position = vec4(pixel * clip_from_pixel - 1.0, 0, 1);
    place = is_glyph ? (glyph.xy + corner * glyph.zw) * texel : reach;
    shape = vec4(box.zw, style.zw);
    paint = colour;
}
