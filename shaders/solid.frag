#version 330 core
// Lettering is drawn from its strokes, not from a texture, so it is sharp at every size and slant.

uniform float opacity;
uniform vec3 badge_ink;

centroid in vec3 shade;
in vec2 place;
flat in vec3 mark;  // letter, sign, badge radius

out vec4 pixel;

float to_stroke(vec2 p, vec2 a, vec2 b) {
    vec2 along = b - a;
    return length(p - a - along * clamp(dot(p - a, along) / dot(along, along), 0.0, 1.0));
}

// Folded by its symmetry, each letter is a diagonal from the centre and one more stroke.
float to_letter(vec2 p, float letter) {
    const vec2 TIP = vec2(0.29, 0.42);
    bool is_x = letter < 1.5, is_z = letter > 2.5;
    p = is_x ? abs(p) : is_z ? (p.y < 0.0 ? -p : p) : vec2(abs(p.x), p.y);
    vec2 start = is_z ? TIP : vec2(0);
    vec2 end = is_x ? TIP : is_z ? vec2(-TIP.x, TIP.y) : vec2(0, -TIP.y);
    return min(to_stroke(p, -TIP * float(is_z), TIP), to_stroke(p, start, end));
}

float to_sign(vec2 p, float sign_) {
    p = abs(p);
    p = sign_ > 0.0 && p.y > p.x ? p.yx : p;
    return length(vec2(max(p.x - 0.19, 0.0), p.y));
}

void main() {
    vec2 across = dFdx(place), up = dFdy(place);
    vec3 colour = shade;
    if (mark.x > 0.5) {
        bool is_badge = mark.z > 0.0;
        float to_ink = is_badge
            ? to_letter(place * 0.9, mark.x) - 0.115
            : min(to_letter(place - vec2(0.33, 0), mark.x), to_sign(place + vec2(0.43, 0), mark.y))
                - 0.085;
        float per_pixel = length(vec2(dFdx(to_ink), dFdy(to_ink)));
        // Inside a thin stroke the slope cancels; the face's own scale is a floor for it.
        per_pixel = max(per_pixel, 0.7 * min(length(across), length(up)) + 1e-6);
        float cover = clamp(0.5 - to_ink / per_pixel, 0.0, 1.0);
        colour = mix(shade, is_badge ? badge_ink : vec3(1), cover);
    }
    pixel = vec4(colour, 1) * opacity;
}
