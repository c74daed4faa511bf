//! Runs `ufbx` within the limits, and puts its errors into a user's words.

use ufbx::{ErrorType, WarningType};

use crate::files::Cause;
use crate::files::error::damaged;
use crate::files::limits::{self, Budget};

pub(super) fn scene(file: &[u8], budget: &Budget, warnings: &mut Vec<String>) -> Result<ufbx::SceneRoot, Cause> {
    let options = ufbx::LoadOpts {
        temp_allocator: allocator(budget),
        result_allocator: allocator(budget),
        file_format: ufbx::FileFormat::Fbx,
        generate_missing_normals: true,
        node_depth_limit: limits::DEPTH as u32,
        ..Default::default()
    };
    let scene = ufbx::load_memory(file, options).map_err(|error| cause(&error, budget))?;
    if scene.metadata.ascii && !is_whole(file) {
        return Err(damaged!("it ends too soon"));
    }
    if scene.nodes.len() < 2 {
        return Err(damaged!("its scene is empty"));
    }
    let counts = [
        (scene.nodes.len() - 1, "nodes"),
        (scene.meshes.len(), "meshes"),
        (scene.skin_deformers.len(), "skins"),
        (scene.materials.len(), "materials"),
        (scene.textures.len(), "textures"),
        (scene.anim_stacks.len(), "takes"),
    ];
    counts.into_iter().try_for_each(|(count, what)| limits::check_count(count, limits::NODES, what))?;
    warnings.extend(scene.metadata.warnings.iter().filter_map(|warning| {
        let told = match warning.type_ {
            WarningType::BadUnicode
                if scene.nodes.iter().any(|node| node.element.name.contains(char::REPLACEMENT_CHARACTER)) =>
            {
                "Some names are not UTF-8, and have lost letters. Export the file with plain names."
            }
            WarningType::UnsupportedVersion => {
                "This version of FBX is not known, and may be misread. Export FBX 2020 or earlier."
            }
            WarningType::IndexClamped | WarningType::TruncatedArray | WarningType::MissingGeometryData => {
                "A mesh refers to data that the file lacks, and may look wrong. Export the file again."
            }
            _ => return None,
        };
        Some(told.to_owned())
    }));
    Ok(scene)
}

/// Takes its memory as the rest of the program does, up to what `budget` has left.
pub(super) fn allocator(budget: &Budget) -> ufbx::AllocatorOpts {
    // To `ufbx`, 0 is no limit.
    let memory_limit = usize::try_from(budget.left()).unwrap_or(usize::MAX).max(1);
    ufbx::AllocatorOpts { allocator: ufbx::Allocator::Global, memory_limit, ..Default::default() }
}

pub(super) fn cause(error: &ufbx::Error, budget: &Budget) -> Cause {
    match error.type_ {
        ErrorType::MemoryLimit | ErrorType::OutOfMemory => budget.exceeded(),
        ErrorType::NodeDepthLimit => limits::exceeded(limits::DEPTH, "levels of nodes within nodes"),
        ErrorType::TruncatedFile => damaged!("it ends too soon"),
        ErrorType::UnsupportedVersion => damaged!("it states a version of FBX that is not known"),
        ErrorType::Unknown => damaged!("its FBX records cannot be read"),
        _ => damaged!("its FBX records cannot be read ({})", error.description.to_lowercase()),
    }
}

/// An ASCII file has no end mark, and `ufbx` takes one that stops between two records. A whole one closes every brace,
/// and gets as far as its connections.
fn is_whole(text: &[u8]) -> bool {
    let (mut depth, mut is_connected) = (0_i64, false);
    for line in text.split(|&byte| byte == b'\n' || byte == b'\r') {
        is_connected |= line.trim_ascii_start().starts_with(b"Connections:");
        let unquoted = line.split(|&byte| byte == b'"').step_by(2).flatten().take_while(|&&byte| byte != b';');
        depth += unquoted.map(|&byte| i64::from(byte == b'{') - i64::from(byte == b'}')).sum::<i64>();
    }
    depth <= 0 && is_connected
}
