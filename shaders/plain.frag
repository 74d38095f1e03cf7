#version 330 core
// The parts of a mesh with no lettering. A software renderer would pay for it at every pixel.

uniform float opacity;

centroid in vec3 shade;

out vec4 pixel;

void main() {
    pixel = vec4(shade, 1) * opacity;
}
