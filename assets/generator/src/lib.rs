//! Builds Limber's mannequin: a wooden lay figure 1.8 m tall, in metres, Y up, facing +Z, at rest in a T-stance.
//! Only the left side is described; the right is its mirror image.

pub mod body;
pub mod clips;
mod curve;
mod file;
mod loft;
pub mod pose;
pub mod skeleton;
pub mod surface;
mod walk;
pub mod wood;

/// The whole mannequin as binary glTF.
pub fn glb() -> Vec<u8> {
    let skeleton = skeleton::Skeleton::build();
    file::write(&skeleton, &body::carve(&skeleton), &clips::animate(&skeleton))
}
