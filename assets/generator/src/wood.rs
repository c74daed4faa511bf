//! The grain: a small grey texture of growth rings, which each material tints.

use glam::{Vec2, Vec3, vec2};

use crate::curve::ease;

pub const WIDTH: u32 = 256;
pub const HEIGHT: u32 = 64;
const RINGS: u32 = 14;

/// Where a point of a piece lay in its log, whose pith runs nearly along Y. The rings then follow the carved form,
/// and there is no seam.
pub fn grain_uv(point: Vec3) -> Vec2 {
    let pith = vec2(0.11 + 0.03 * point.y, -0.2 + 0.06 * point.y);
    vec2(vec2(point.x, point.z).distance(pith) / 0.11, point.y / 0.6)
}

/// One sRGB grey a pixel, tiling both ways. Plain arithmetic only, so that every platform gives the same bytes.
pub fn grain() -> Vec<u8> {
    let pixel = |index: u32| {
        let uv = vec2((index % WIDTH) as f32 / WIDTH as f32, (index / WIDTH) as f32 / HEIGHT as f32);
        let year = (uv.x * RINGS as f32 + 1.3 * noise(uv, 5, 2) + 0.25 * noise(uv, 11, 6)).fract();
        let late_wood = ease(0.25, 0.8, year) * ease(1.0, 0.8, year) * (0.4 + 0.6 * noise(uv, 9, 3));
        (255.0 - 17.0 * late_wood - 9.0 * noise(uv, 4, 1) - 6.0 * noise(uv, 96, 8)) as u8
    };
    (0..WIDTH * HEIGHT).map(pixel).collect()
}

pub(crate) fn grain_png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, WIDTH, HEIGHT);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&grain())).expect("the sizes agree");
    bytes
}

/// Value noise in 0..1 on a grid that wraps.
fn noise(uv: Vec2, columns: u32, rows: u32) -> f32 {
    let at = uv * vec2(columns as f32, rows as f32);
    let corner = |right: u32, down: u32| {
        let cell = (at.x as u32 + right) % columns + 131 * ((at.y as u32 + down) % rows) + 7919 * columns;
        let hash = cell.wrapping_mul(0x9E37_79B9);
        ((hash ^ (hash >> 15)).wrapping_mul(0x85EB_CA6B) >> 16) as f32 / 65536.0
    };
    let blend = |from: f32, to: f32, place: f32| from + (to - from) * ease(0.0, 1.0, place.fract());
    blend(blend(corner(0, 0), corner(1, 0), at.x), blend(corner(0, 1), corner(1, 1), at.x), at.y)
}
