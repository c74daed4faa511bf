//! The kinds of file that a dialog can ask for.

use std::path::{Path, PathBuf};

use limber_rig::export::Format;
use limber_rig::storage::has_extension;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// Whatever Limber opens.
    Any,
    Motion,
    Model,
    Scene,
    Preset,
    Definition,
    HumanIk,
    Export(Format),
    Report,
    Json,
}

impl FileKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Any => "character, scene or preset",
            Self::Motion => "motion",
            Self::Model => "model",
            Self::Scene => "scene",
            Self::Preset => "preset",
            Self::Definition => "definition",
            Self::HumanIk => "HumanIK definition",
            Self::Export(Format::Glb | Format::Gltf) => "GLB",
            Self::Export(Format::Fbx) => "FBX",
            Self::Export(Format::Bvh) => "BVH",
            Self::Report => "report",
            Self::Json => "JSON file",
        }
    }

    /// The first is given to a name that was typed without one.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Any => &["glb", "gltf", "vrm", "vrma", "fbx", "bvh", "json", "xml"],
            Self::Motion => limber_rig::files::EXTENSIONS,
            Self::Scene | Self::Preset | Self::Json => &["json"],
            Self::Definition => &["json", "xml"],
            Self::HumanIk => &["xml"],
            Self::Model => &["glb", "gltf", "fbx"],
            Self::Export(Format::Glb | Format::Gltf) => &["glb", "gltf"],
            Self::Export(Format::Fbx) => &["fbx"],
            Self::Export(Format::Bvh) => &["bvh"],
            Self::Report => &["html"],
        }
    }

    pub fn matches(self, path: &Path) -> bool {
        has_extension(path, self.extensions())
    }

    pub fn with_extension(self, path: PathBuf) -> PathBuf {
        if path.extension().is_some() { path } else { path.with_extension(self.extensions()[0]) }
    }
}

/// The last part of `path`, for messages.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
