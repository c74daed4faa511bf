void main() {
#if defined(ALPHA_MASK) || defined(ALPHA_BLEND)
    if (baseColor().a < 0.5) discard;
#endif
}
