#version 330 core
// Averages the samples of an anti-aliased patch into its place on the canvas.

uniform sampler2DMS samples;
uniform int count;
uniform ivec2 origin;

out vec4 pixel;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy) - origin;
    vec4 total = vec4(0);
    for (int i = 0; i < count; i++) {
        total += texelFetch(samples, texel, i);
    }
    pixel = total / float(count);
}
