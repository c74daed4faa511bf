//! A character file's content, whatever its format: joints, meshes and clips, in the file's own space and units.
//! Only an FBX states both, and is brought to metres with +Y up.

mod clip;
mod constraint;
mod euler;
mod mesh;
mod pose;
mod units;

use std::collections::BTreeMap;

use ik_core::NodeId;

pub use clip::{Channel, Clip, Curve, Interpolation, Keys, Morphed, ValueChannel};
pub use constraint::{Constraint, ConstraintKind};
pub use euler::RotationOrder;
pub use ik_core::JointId;
pub use mesh::{
    AlphaMode, Image, ImageId, Influence, Material, MaterialId, Mesh, Morph, MorphOffset, Skin, SkinId, TextureUse,
    Wrap,
};
pub use pose::{LocalPose, Trs, WorldPose};
pub use units::metres_per_unit;

/// Any node of the file's scene, be it a bone or not.
#[derive(Clone, Debug)]
pub struct Joint {
    /// As the file has it: it may be empty or repeated.
    pub name: String,
    /// Always earlier in [`Rig::joints`] than this joint.
    pub parent: Option<JointId>,
    pub rest: Trs,
    /// The index of this node in a glTF file. For another format, the joint's own.
    pub source_index: usize,
    /// Whether a skin or a motion file calls it a bone.
    pub is_bone: bool,
}

/// Readers check every id and number, so users of a rig can index without checking.
#[derive(Clone, Debug, Default)]
pub struct Rig {
    pub joints: Vec<Joint>,
    pub skins: Vec<Skin>,
    pub meshes: Vec<Mesh>,
    pub materials: Vec<Material>,
    pub images: Vec<Image>,
    pub clips: Vec<Clip>,
    /// In the order in which they run.
    pub constraints: Vec<Constraint>,
    /// A VRM's humanoid table, with the bone names of VRM 1.0 (`leftUpperArm`).
    pub vrm_bones: Vec<(String, JointId)>,
    /// The HumanIK character definitions of an FBX.
    pub humanik_characters: Vec<BTreeMap<NodeId, JointId>>,
    /// What was wrong with the file but did not stop it from opening.
    pub warnings: Vec<String>,
}

impl Rig {
    pub fn joint(&self, id: JointId) -> &Joint {
        &self.joints[id.0]
    }

    /// Parents come before their children.
    pub fn joint_ids(&self) -> impl DoubleEndedIterator<Item = JointId> + Clone + use<> {
        (0..self.joints.len()).map(JointId)
    }
}
