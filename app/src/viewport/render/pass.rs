//! What every draw of one pass shares: the camera, the lights and the shadow map.

use glam::camera::rh::{proj::opengl, view::look_to_mat4};
use glam::{Mat4, Vec3};
use three_d::core::{Blend, BlendEquationType, BlendMultiplierType, DepthTexture2D, Program, Texture2D, Viewport};

use super::picture::Picture;
use super::programs::SetUniform;

/// All shaders give colours already multiplied by their alpha, as egui does.
pub const OVER: Blend = Blend::Enabled {
    source_rgb_multiplier: BlendMultiplierType::One,
    source_alpha_multiplier: BlendMultiplierType::One,
    destination_rgb_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
    destination_alpha_multiplier: BlendMultiplierType::OneMinusSrcAlpha,
    rgb_equation: BlendEquationType::Add,
    alpha_equation: BlendEquationType::Add,
};

#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub picture: &'a Picture,
    pub viewport: Viewport,
    pub clip_from_world: Mat4,
    pub palette: &'a Texture2D,
    pub shadow_map: &'a DepthTexture2D,
}

impl Pass<'_> {
    pub fn bind(&self, program: &Program) {
        let Picture { view, bounds, shadows, .. } = self.picture;
        program.set("clipFromWorld", self.clip_from_world);
        program.set("height", view.stage.height);
        program.set("up", view.stage.up());
        program.set("eye", if view.camera.orthographic { view.backward().extend(0.0) } else { view.eye.extend(1.0) });
        program.set("toKey", to_key_light(self.picture));
        // The fill and the rim travel with the camera, so that no side of the character is left flat or dark.
        program.set("toFill", view.world_from_view * Vec3::new(-0.5, 0.15, 0.85).normalize());
        program.set("toRim", view.world_from_view * Vec3::new(-0.72, 0.35, -0.6).normalize());
        program.set("shadowFromWorld", shadow_from_world(self.picture));
        program.set("shadowRadius", bounds.radius);
        program.set("shadowStrength", if *shadows { 1.0 } else { 0.0 });
        if program.requires_uniform("shadowMap") {
            program.use_depth_texture("shadowMap", self.shadow_map);
        }
        if program.requires_uniform("palette") {
            program.use_texture("palette", self.palette);
        }
    }
}

fn to_key_light(picture: &Picture) -> Vec3 {
    picture.view.stage.world_from_stage * Vec3::new(0.36, 1.0, 0.66).normalize()
}

/// The key light's clip space, fitted to the character.
pub fn shadow_from_world(picture: &Picture) -> Mat4 {
    let radius = picture.bounds.radius;
    let light_from_world = look_to_mat4(picture.bounds.centre, -to_key_light(picture), picture.view.stage.up());
    opengl::orthographic(-radius, radius, -radius, radius, -radius, radius) * light_from_world
}
