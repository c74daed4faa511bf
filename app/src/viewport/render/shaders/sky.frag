uniform vec4 top;
uniform vec4 bottom;

in vec2 onScreen;

layout(location = 0) out vec4 fragment;

void main() {
    fragment = mix(bottom, top, smoothstep(0.3, 1.1, onScreen.y));
}
