uniform sampler2D image;

in vec2 onScreen;

layout(location = 0) out vec4 fragment;

void main() {
    fragment = vec4(texture(image, onScreen).rgb, 1.0);
}
