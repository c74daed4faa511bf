#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod anatomy;
mod balance;
#[cfg(feature = "rayon")]
mod batch;
mod character;
mod definition;
mod effector;
mod effector_set;
mod engine_space;
mod file_joint;
mod follow;
#[cfg(feature = "serde")]
mod formats;
mod ground;
mod joint_limit;
mod look_at;
mod math;
mod named;
mod node;
mod pivot;
mod preset;
mod properties;
mod report;
mod retarget;
mod skeleton;
mod sole;
mod solve;
mod state;
mod steps;
mod targets;
mod transform;
mod volume;

pub use anatomy::{Digit, Limb, Segment, Side};
pub use balance::Balance;
#[cfg(feature = "rayon")]
pub use batch::{SolveJob, solve_batch};
pub use character::{Character, CharacterError};
pub use definition::{Definition, Markers};
pub use effector::{EffectorId, LimbEffectors};
pub use effector_set::{EffectorSet, Weights};
pub use engine_space::EngineSpace;
pub use file_joint::{FileJoint, JointId};
pub use follow::Leader;
pub use glam;
pub use ground::{Ground, GroundAdjustment, GroundContact, GroundFollower};
pub use joint_limit::JointLimit;
pub use node::NodeId;
pub use pivot::Pivot;
pub use preset::Preset;
pub use properties::{
    PropertyError, PropertyGroup, PropertyId, PropertyInfo, PropertyKind, PropertySet, PropertyValue, Unit,
};
pub use report::{EffectorReport, HeldBy, Refusal, SolveReport};
pub use retarget::Retarget;
pub use skeleton::{Skeleton, SkeletonError};
pub use state::CharacterState;
pub use steps::SolvingSteps;
pub use targets::solve;
pub use transform::{Plane, Transform};
pub use volume::{BodyPart, Capsule};

/// A stack of this size is enough for any call of a frame, in an optimized build.
pub const STACK_BYTES: usize = 128 * 1024;
