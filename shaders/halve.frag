#version 330 core
// One bilinear fetch is the mean of 2 by 2 samples.

uniform sampler2D samples;

in vec2 place;

out vec4 pixel;

void main() {
    pixel = texture(samples, place);
}
