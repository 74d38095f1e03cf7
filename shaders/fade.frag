#version 330 core
// A picture whose first row is its top, laid faintly over the screen.

uniform sampler2D samples;
uniform float opacity;

in vec2 place;

out vec4 pixel;

void main() {
    pixel = opacity * vec4(texture(samples, vec2(place.x, 1.0 - place.y)).rgb, 1);
}
