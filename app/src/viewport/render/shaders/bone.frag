in vec3 worldPosition;
in vec4 boneColor;

layout(location = 0) out vec4 fragment;

void main() {
    vec3 normal = normalize(cross(dFdx(worldPosition) / height, dFdy(worldPosition) / height));
    float light = 0.5 + 0.4 * max(dot(normal, toKey), 0.0) + 0.3 * max(dot(normal, toFill), 0.0);
    fragment = vec4(boneColor.rgb * light, boneColor.a);
}
