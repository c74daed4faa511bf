//! Draws the skeleton as one instanced octahedron.

use glam::Vec3;
use three_d::core::{Context, CoreError, Cull, InstanceBuffer, RenderStates, VertexBuffer};

use super::pass::{OVER, Pass};
use super::picture::Bone;
use super::programs::{Programs, Shader};

pub struct Bones {
    /// The bone runs from y = 0 to y = 1.
    corners: VertexBuffer<[f32; 3]>,
    heads: InstanceBuffer<[f32; 3]>,
    tails: InstanceBuffer<[f32; 3]>,
    sides: InstanceBuffer<[f32; 3]>,
    colors: InstanceBuffer<[f32; 4]>,
}

impl Bones {
    pub fn new(context: &Context) -> Self {
        let waist = [Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Z].map(|spoke| spoke + Vec3::Y * 0.16);
        let faces = (0..4).map(|side| (waist[side], waist[(side + 1) % 4]));
        let corners: Vec<_> = faces.flat_map(|(a, b)| [a, b, Vec3::Y, b, a, Vec3::ZERO]).map(Into::into).collect();
        Self {
            corners: VertexBuffer::new_with_data(context, &corners),
            heads: InstanceBuffer::new(context),
            tails: InstanceBuffer::new(context),
            sides: InstanceBuffer::new(context),
            colors: InstanceBuffer::new(context),
        }
    }

    pub fn upload(&mut self, bones: &[Bone]) {
        let column = |field: fn(&Bone) -> Vec3| bones.iter().map(|bone| field(bone).to_array()).collect::<Vec<_>>();
        self.heads.fill(&column(|bone| bone.head));
        self.tails.fill(&column(|bone| bone.tail));
        self.sides.fill(&column(|bone| bone.side));
        self.colors.fill(&bones.iter().map(|bone| bone.color.to_normalized_gamma_f32()).collect::<Vec<_>>());
    }

    pub fn draw(&self, programs: &mut Programs, pass: &Pass, shader: Shader) -> Result<(), CoreError> {
        if pass.picture.bones.is_empty() {
            return Ok(());
        }
        let program = programs.get(shader, Vec::new())?;
        pass.bind(program);
        program.use_vertex_attribute("corner", &self.corners);
        program.use_instance_attribute("head", &self.heads);
        program.use_instance_attribute("tail", &self.tails);
        program.use_instance_attribute("side", &self.sides);
        if program.requires_attribute("color") {
            program.use_instance_attribute("color", &self.colors);
        }
        let states = RenderStates { blend: OVER, cull: Cull::Back, ..RenderStates::default() };
        program.draw_arrays_instanced(
            states,
            pass.viewport,
            self.corners.vertex_count(),
            pass.picture.bones.len() as u32,
        );
        Ok(())
    }
}
