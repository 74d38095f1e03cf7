#version 330 core
// Blends a canvas over the screen. It flips y, since a canvas has its top row first.

uniform sampler2D samples;
uniform float opacity;

in vec2 place;

out vec4 pixel;

void main() {
    pixel = opacity * vec4(texture(samples, vec2(place.x, 1.0 - place.y)).rgb, 1);
}
