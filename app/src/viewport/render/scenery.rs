//! Draws what is made of one quad: the sky, the floor and the limbs' planes, and the finished picture.

use eframe::egui::Color32;
use glam::{Mat4, Vec2, Vec3};
use three_d::core::{
    Context, CoreError, DepthTest, Program, RenderStates, Texture2D, VertexBuffer, Viewport, WriteMask,
};

use super::pass::{OVER, Pass};
use super::picture::{Ground, GroundKind};
use super::programs::{Programs, SetUniform, Shader};

struct Theme {
    sky_top: Color32,
    sky_bottom: Color32,
    floor: Color32,
    lines: Color32,
}

const DARK: Theme = Theme {
    sky_top: Color32::from_rgb(30, 33, 39),
    sky_bottom: Color32::from_rgb(50, 54, 62),
    floor: Color32::from_rgb(76, 81, 91),
    lines: Color32::from_rgb(150, 158, 172),
};

const LIGHT: Theme = Theme {
    sky_top: Color32::from_rgb(184, 193, 206),
    sky_bottom: Color32::from_rgb(208, 213, 221),
    floor: Color32::from_rgb(226, 228, 232),
    lines: Color32::from_rgb(112, 120, 134),
};

pub struct Scenery {
    quad: VertexBuffer<[f32; 2]>,
}

impl Scenery {
    pub fn new(context: &Context) -> Self {
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self { quad: VertexBuffer::new_with_data(context, &corners) }
    }

    pub fn draw_sky(&self, programs: &mut Programs, pass: &Pass) -> Result<(), CoreError> {
        let program = programs.get(Shader::Sky, Vec::new())?;
        program.set("top", theme(pass).sky_top);
        program.set("bottom", theme(pass).sky_bottom);
        self.cover(program, pass.viewport);
        Ok(())
    }

    pub fn copy(&self, programs: &mut Programs, image: &Texture2D, viewport: Viewport) -> Result<(), CoreError> {
        let program = programs.get(Shader::Copy, Vec::new())?;
        program.use_texture("image", image);
        self.cover(program, viewport);
        Ok(())
    }

    /// A ground is a little see-through, so that a foot which has sunk into it can be seen to have.
    pub fn draw_ground(&self, programs: &mut Programs, pass: &Pass, ground: &Ground) -> Result<(), CoreError> {
        let view = &pass.picture.view;
        let world_from_ground = Mat4::from_rotation_translation(ground.world_from_ground, ground.origin);
        let below_target = world_from_ground.inverse().transform_point3(view.camera.target);
        let (below_target, reach) =
            (Vec2::new(below_target.x, below_target.z), view.camera.distance + view.stage.height);
        let (feature, centre, half_width, fill) = match ground.kind {
            GroundKind::Floor => ("FLOOR", below_target, 0.9 * reach, theme(pass).floor),
            GroundKind::Backdrop => ("BACKDROP", below_target, 2.0 * reach, Color32::TRANSPARENT),
            GroundKind::Pad { half_width, color } => ("PAD", Vec2::ZERO, half_width, color),
        };
        let seen_from_above = view.toward_eye(ground.origin).dot(ground.world_from_ground * Vec3::Y) > 0.0;

        let program = programs.get(Shader::Ground, vec![feature])?;
        pass.bind(program);
        program.set("worldFromGround", world_from_ground);
        program.set("centre", centre);
        program.set("halfWidth", half_width);
        program.set("cell", view.stage.grid_cell());
        program.set("fillColor", fill);
        program.set("fillOpacity", if seen_from_above { 0.86 } else { 0.15 });
        program.set("lineColor", if ground.grid { theme(pass).lines } else { Color32::TRANSPARENT });
        program.use_vertex_attribute("corner", &self.quad);
        let states = RenderStates { write_mask: WriteMask::COLOR, blend: OVER, ..RenderStates::default() };
        program.draw_arrays(states, pass.viewport, 6);
        Ok(())
    }

    fn cover(&self, program: &Program, viewport: Viewport) {
        program.use_vertex_attribute("corner", &self.quad);
        let states = RenderStates { write_mask: WriteMask::COLOR, depth_test: DepthTest::Always, ..Default::default() };
        program.draw_arrays(states, viewport, 6);
    }
}

fn theme(pass: &Pass) -> &'static Theme {
    if pass.picture.dark { &DARK } else { &LIGHT }
}
