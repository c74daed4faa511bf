uniform mat4 clipFromWorld;
uniform mat4 worldFromGround;
uniform vec2 centre;
uniform float halfWidth;

in vec2 corner;

out vec3 worldPosition;
out vec2 onGround;
out vec2 onQuad;

void main() {
    onQuad = corner;
    onGround = centre + corner * halfWidth;
    worldPosition = (worldFromGround * vec4(onGround.x, 0.0, onGround.y, 1.0)).xyz;
    gl_Position = clipFromWorld * vec4(worldPosition, 1.0);
}
