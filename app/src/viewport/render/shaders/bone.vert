uniform mat4 clipFromWorld;

in vec3 corner;
in vec3 head;
in vec3 tail;
in vec3 side;
in vec4 color;

out vec3 worldPosition;
out vec4 boneColor;

void main() {
    vec3 along = tail - head;
    worldPosition = head + mat3(side, along, cross(side, normalize(along))) * corner;
    boneColor = color;
    gl_Position = clipFromWorld * vec4(worldPosition, 1.0);
}
