#version 330 core
// Four bilinear fetches are the mean of 4 by 4 samples.

uniform sampler2D samples;

in vec2 place;

out vec4 pixel;

void main() {
    pixel = 0.25 * (
        textureLodOffset(samples, place, 0.0, ivec2(-1, -1))
        + textureLodOffset(samples, place, 0.0, ivec2(1, -1))
        + textureLodOffset(samples, place, 0.0, ivec2(-1, 1))
        + textureLodOffset(samples, place, 0.0, ivec2(1, 1)));
}
