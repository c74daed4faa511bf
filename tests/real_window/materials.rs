//! What the GPU does with skins and materials, on unlit squares whose colours and places are known.

use base64::Engine as _;
use image::RgbImage;
use serde_json::{Value, json};

use crate::desktop::Desktop;

const JOINTS: usize = 3000;

/// Red is skinned to the last eight of many joints, whose mean is at x = -2. Green is rigid at 0, behind half-clear
/// white. Blue is at 2, mirrored and one-sided. Yellow, above them, is masked away.
fn squares() -> String {
    let floats = |values: &[f32]| bytemuck::cast_slice::<f32, u8>(values).to_vec();
    let slots = |first: usize| {
        bytemuck::cast_slice::<u16, u8>(&[0, 1, 2, 3].map(|slot| (first + slot) as u16).repeat(6)).to_vec()
    };
    let corners = [-0.5, 0.0, 0.0, 0.5, 0.0, 0.0, 0.5, 1.0, 0.0, -0.5, 0.0, 0.0, 0.5, 1.0, 0.0, -0.5, 1.0, 0.0];
    let data = [floats(&corners), floats(&[0.125; 24]), slots(JOINTS - 8), slots(JOINTS - 4)];
    let uri = |bytes: &[u8]| {
        format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(bytes))
    };
    let material = |color: [f32; 4], mode: &str| json!({"pbrMetallicRoughness": {"baseColorFactor": color}, "alphaMode": mode, "extensions": {"KHR_materials_unlit": {}}});
    let rigid = |material: usize| json!({"primitives": [{"attributes": {"POSITION": 0}, "material": material}]});
    let skinned = json!({"POSITION": 0, "WEIGHTS_0": 1, "WEIGHTS_1": 1, "JOINTS_0": 2, "JOINTS_1": 3});
    let joint = |index: usize| json!({"translation": [if index < JOINTS - 4 { 0 } else { -4 }, 0, 0]});
    let holders = [
        json!({"mesh": 0, "skin": 0}),
        json!({"mesh": 1}),
        json!({"mesh": 2, "translation": [2, 0, 0], "scale": [-1, 1, 1]}),
        json!({"mesh": 3, "translation": [0, 0, 0.2]}),
        json!({"mesh": 4, "translation": [0, 1.2, 0]}),
    ];
    let nodes: Vec<Value> = (0..JOINTS).map(joint).chain(holders).collect();
    json!({
        "asset": {"version": "2.0"},
        "extensionsUsed": ["KHR_materials_unlit"],
        "scenes": [{"nodes": Vec::from_iter(0..nodes.len())}],
        "nodes": nodes,
        "skins": [{"joints": Vec::from_iter(0..JOINTS)}],
        "meshes": [{"primitives": [{"attributes": skinned, "material": 0}]}, rigid(1), rigid(2), rigid(3), rigid(4)],
        "materials": [
            material([1.0, 0.0, 0.0, 1.0], "OPAQUE"),
            material([0.0, 1.0, 0.0, 1.0], "OPAQUE"),
            material([0.0, 0.0, 1.0, 0.6], "MASK"),
            material([1.0, 1.0, 1.0, 0.5], "BLEND"),
            material([1.0, 1.0, 0.0, 0.4], "MASK"),
        ],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3", "min": [-0.5, 0, 0], "max": [0.5, 1, 0]},
            {"bufferView": 1, "componentType": 5126, "count": 6, "type": "VEC4"},
            {"bufferView": 2, "componentType": 5123, "count": 6, "type": "VEC4"},
            {"bufferView": 3, "componentType": 5123, "count": 6, "type": "VEC4"},
        ],
        "bufferViews": Vec::from_iter(data.iter().enumerate().map(|(at, bytes)| json!({"buffer": at, "byteLength": bytes.len()}))),
        "buffers": Vec::from_iter(data.iter().map(|bytes| json!({"uri": uri(bytes), "byteLength": bytes.len()}))),
    })
    .to_string()
}

/// The mean column of a colour, if there is a patch of it.
fn column_of(screen: &RgbImage, color: [u8; 3]) -> Option<f32> {
    let matches = |pixel: &[u8; 3]| (0..3).all(|channel| pixel[channel].abs_diff(color[channel]) <= 2);
    let columns: Vec<u32> =
        screen.enumerate_pixels().filter(|(.., pixel)| matches(&pixel.0)).map(|(x, ..)| x).collect();
    (columns.len() > 1000).then(|| columns.iter().sum::<u32>() as f32 / columns.len() as f32)
}

#[test]
#[ignore = "needs Xvfb, xdotool, ImageMagick and Mesa"]
fn eight_weights_thousands_of_joints_mirroring_and_alpha_modes_are_drawn_right() {
    let desktop = Desktop::open("squares.gltf", &squares());
    desktop.wait_for("the red square", |screen| column_of(screen, [255, 0, 0]));
    desktop.xdotool("key 1");
    let yellow = desktop.wait_for("red, pale green and blue squares, evenly spaced", |screen| {
        let [red, green, blue] = [[255, 0, 0], [128, 255, 128], [0, 0, 255]].map(|color| column_of(screen, color));
        (red? < green? && (red?.midpoint(blue?) - green?).abs() < 1.5).then(|| column_of(screen, [255, 255, 0]))
    });
    assert_eq!(yellow, None);
}
