//! Why a file could not be opened, and what to do about it.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
#[error("cannot open {}: {cause}", file.display())]
pub struct LoadError {
    pub file: PathBuf,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("{0}. Check the path, and that you may read it.")]
    Unreadable(String),
    #[error("it needs the file {name:?}, but {problem}. Put that file beside it, or export the character as one .glb.")]
    SideFile { name: String, problem: String },
    #[error("{0}. The file is damaged or incomplete: export or copy it again.")]
    Damaged(String),
    #[error("{0}. Export the character alone, with less detail or fewer clips.")]
    OverLimit(String),
    #[error("it is {what}, and Limber reads glTF 2 (.glb, .gltf, .vrm), FBX and BVH. {advice}")]
    OtherFormat { what: &'static str, advice: &'static str },
}

macro_rules! damaged {
    ($($message:tt)*) => { $crate::files::Cause::Damaged(format!($($message)*)) };
}
pub(super) use damaged;

impl Cause {
    /// What is wrong, without the advice.
    pub(super) fn fault(self) -> String {
        match self {
            Self::Damaged(fault) | Self::OverLimit(fault) => fault,
            other => other.to_string(),
        }
    }

    /// Says in which part of the file the fault lies.
    pub(super) fn within(self, part: impl std::fmt::Display) -> Self {
        match self {
            Self::Damaged(fault) => Self::Damaged(format!("{part}: {fault}")),
            Self::OverLimit(fault) => Self::OverLimit(format!("{part}: {fault}")),
            other => other,
        }
    }
}
