//! Tells what kind of file this is, and for the kinds that we do not read, how to get one that we do.

use std::path::Path;

use super::Cause;
use super::error::damaged;
use crate::storage::{decode_text_lossy, has_extension};

pub(super) enum Format {
    Gltf,
    Fbx,
    Bvh,
}

struct Foreign {
    extensions: &'static [&'static str],
    /// How such a file starts.
    signatures: &'static [&'static str],
    what: &'static str,
    advice: &'static str,
}

const FOREIGN: &[Foreign] = &[
    Foreign {
        extensions: &[],
        signatures: &["version https://git-lfs"],
        what: "a Git LFS pointer",
        advice: "Run `git lfs pull` to fetch the real file.",
    },
    Foreign {
        extensions: &["blend", "blend1"],
        signatures: &["BLENDER"],
        what: "a Blender file",
        advice: "In Blender choose File > Export > glTF 2.0, with Skinning and Animation ticked.",
    },
    Foreign {
        extensions: &["ma", "mb"],
        signatures: &["//Maya"],
        what: "a Maya scene",
        advice: "In Maya choose File > Export All, with FBX export as the type.",
    },
    Foreign {
        extensions: &["max"],
        signatures: &[],
        what: "a 3ds Max scene",
        advice: "In 3ds Max choose File > Export > Export, with Autodesk (*.FBX) as the type.",
    },
    Foreign {
        extensions: &["dae", "obj", "usd", "usda", "usdc", "usdz", "abc"],
        signatures: &[],
        what: "in another 3D format",
        advice: "Import it into Blender, then choose File > Export > glTF 2.0.",
    },
    Foreign {
        extensions: &["zip", "7z", "rar", "gz"],
        signatures: &["PK\x03\x04"],
        what: "an archive",
        advice: "Unpack it, and open the character inside.",
    },
];

/// Whether the extension of `path` belongs to a format that we know of and do not read.
pub(crate) fn is_other_formats_name(path: &Path) -> bool {
    FOREIGN.iter().any(|format| has_extension(path, format.extensions))
}

impl Format {
    pub fn detect(path: &Path, bytes: &[u8]) -> Result<Self, Cause> {
        let start = decode_text_lossy(&bytes[..bytes.len().min(4096)]);
        let start = start.trim_start();
        if bytes.starts_with(b"glTF") || start.starts_with('{') {
            return Ok(Self::Gltf);
        }
        let first_words = || start.lines().filter_map(|line| line.split_whitespace().next()).take(20);
        if start.starts_with("Kaydara FBX")
            || start.starts_with("; FBX")
            || first_words().any(|word| word == "FBXHeaderExtension:")
        {
            return Ok(Self::Fbx);
        }
        if first_words().any(|word| word.eq_ignore_ascii_case("HIERARCHY")) {
            return Ok(Self::Bvh);
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let foreign = FOREIGN.iter().find(|format| {
            format.extensions.contains(&extension.as_str()) || format.signatures.iter().any(|s| start.starts_with(s))
        });
        Err(match (foreign, extension.as_str()) {
            (Some(&Foreign { what, advice, .. }), _) => Cause::OtherFormat { what, advice },
            _ if bytes.is_empty() => damaged!("it is empty"),
            (_, "bvh") => damaged!("it does not start with HIERARCHY, as a BVH file does"),
            (_, "fbx") => damaged!("it does not start as an FBX file does"),
            (_, "glb" | "gltf" | "vrm" | "vrma") => damaged!("it does not start as a glTF file does"),
            _ => Cause::OtherFormat {
                what: "of an unknown kind",
                advice: "Export the character as a .glb or .fbx file.",
            },
        })
    }
}
