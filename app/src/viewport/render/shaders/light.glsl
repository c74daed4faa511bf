uniform vec4 eye; // w is 0 in an orthographic view, where xyz is a direction
uniform vec3 up;
uniform vec3 toKey;
uniform vec3 toFill;
uniform vec3 toRim;
uniform float height;
uniform highp sampler2DShadow shadowMap;
uniform mat4 shadowFromWorld;
uniform float shadowRadius;
uniform float shadowStrength;

vec3 towardEye(vec3 point) {
    return normalize(eye.xyz - point * eye.w);
}

// The share of the key light that reaches a point, averaged over a spiral of taps `blur` world units in radius.
float keyVisibility(vec3 point, float blur, int taps) {
    vec3 place = (shadowFromWorld * vec4(point, 1.0)).xyz * 0.5 + 0.5;
    if (shadowStrength == 0.0 || max(abs(place.x - 0.5), abs(place.y - 0.5)) > 0.5) return 1.0;
    float lit = 0.0;
    for (int tap = 0; tap < taps; tap++) {
        float angle = 2.39996 * float(tap);
        vec2 offset = sqrt((float(tap) + 0.5) / float(taps)) * vec2(cos(angle), sin(angle));
        lit += textureLod(shadowMap, vec3(place.xy + offset * 0.5 * blur / shadowRadius, min(place.z, 0.9999)), 0.0);
    }
    return lit / float(taps);
}
