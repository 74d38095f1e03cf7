#version 330 core
// One triangle that covers the viewport.

in vec2 corner;

void main() {
    gl_Position = vec4(corner, 0, 1);
}
