// Linear blend skinning. The palette holds three rows of a matrix for each slot, 256 slots to a line of texels.
uniform sampler2D palette;
uniform mat4 clipFromWorld;
uniform int skinStart;
uniform int holderSlot;
uniform int ghostStart;

in vec3 position;
in vec3 normal;
in vec2 uv;
in vec4 color;
in vec4 heat;
in uvec4 slots0;
in vec4 weights0;
in uvec4 slots1;
in vec4 weights1;

out vec3 worldPosition;
out vec3 worldNormal;
out vec2 meshUv;
out vec4 vertexColor;
out vec4 vertexHeat;
out vec3 fromSolved;

mat3x4 rows(int slot) {
    // three-d stores the first line last.
    ivec2 texel = ivec2(3 * (slot & 255), textureSize(palette, 0).y - 1 - (slot >> 8));
    return mat3x4(
        texelFetch(palette, texel, 0),
        texelFetch(palette, texel + ivec2(1, 0), 0),
        texelFetch(palette, texel + ivec2(2, 0), 0));
}

mat3x4 blend(int start, uvec4 slots, vec4 weights) {
    ivec4 slot = start + ivec4(slots);
    return rows(slot.x) * weights.x + rows(slot.y) * weights.y + rows(slot.z) * weights.z + rows(slot.w) * weights.w;
}

mat4x3 worldFromMesh(int poseStart) {
    mat3x4 sum = mat3x4(0.0);
    float weight = 0.0;
#ifdef FOUR_WEIGHTS
    sum += blend(poseStart + skinStart, slots0, weights0);
    weight += dot(weights0, vec4(1.0));
#endif
#ifdef EIGHT_WEIGHTS
    sum += blend(poseStart + skinStart, slots1, weights1);
    weight += dot(weights1, vec4(1.0));
#endif
    return transpose(weight > 0.0 ? sum : rows(poseStart + holderSlot));
}

void main() {
#ifdef GHOST
    mat4x3 skin = worldFromMesh(ghostStart);
    fromSolved = (skin - worldFromMesh(0)) * vec4(position, 1.0);
#else
    mat4x3 skin = worldFromMesh(0);
#endif
    worldPosition = skin * vec4(position, 1.0);
    // The cofactors keep normals true under uneven and negative scale.
    mat3 cofactors = mat3(cross(skin[1], skin[2]), cross(skin[2], skin[0]), cross(skin[0], skin[1]));
    worldNormal = normalize(cofactors * normal) * sign(dot(skin[0], cofactors[0]));
    meshUv = uv;
    vertexColor = color;
    vertexHeat = heat;
    gl_Position = clipFromWorld * vec4(worldPosition, 1.0);
}
