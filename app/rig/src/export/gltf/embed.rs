//! Gathers a glTF file and its side files into one GLB.

use serde_json::{Map, Value, json};

use super::glb::Glb;
use crate::export::ExportError;
use crate::files::{GltfSource, MESHOPT_EXTENSIONS, whole_number};

/// Where a source buffer went.
#[derive(Clone, Copy)]
struct Moved {
    buffer: usize,
    start: usize,
}

pub(super) fn gather(source: &GltfSource) -> Result<Glb, ExportError> {
    let json = serde_json::from_slice(&source.json).map_err(|error| ExportError::Source(error.to_string()))?;
    check_entries_are_objects(&json)?;
    let mut glb = Glb::new(json);
    let moved = merge_buffers(&mut glb, source);
    for view in glb.entries("bufferViews") {
        repoint(view, &moved);
        for name in MESHOPT_EXTENSIONS {
            if let Some(compressed) = view.pointer_mut(&format!("/extensions/{name}")) {
                repoint(compressed, &moved);
            }
        }
    }
    for image in &source.side_images {
        let view = glb.push_view(&image.bytes);
        let entry = &mut glb.list("images")[image.index];
        remove(entry, "uri");
        entry["bufferView"] = view.into();
        entry["mimeType"] = image.media_type.into();
    }
    Ok(glb)
}

/// The reader also takes a list in place of an object, as serde does. Those that an export edits must be objects.
fn check_entries_are_objects(json: &Map<String, Value>) -> Result<(), ExportError> {
    let is_mixed = |name: &&str| {
        json.get(*name).and_then(Value::as_array).is_some_and(|entries| !entries.iter().all(Value::is_object))
    };
    match ["buffers", "images", "nodes"].into_iter().find(is_mixed) {
        Some(name) => Err(ExportError::Source(format!("one of its {name} is not a JSON object"))),
        None => Ok(()),
    }
}

/// A GLB holds one buffer, the first. All that have data join in it; those that stand in for compressed data follow.
fn merge_buffers(glb: &mut Glb, source: &GltfSource) -> Vec<Moved> {
    let (mut merged, mut stand_ins, mut moved) = (None, Vec::new(), Vec::new());
    for (mut entry, bytes) in std::mem::take(glb.list("buffers")).into_iter().zip(&source.buffers) {
        let had_uri = remove(&mut entry, "uri").is_some();
        if let Some(bytes) = bytes {
            moved.push(Moved { buffer: 0, start: glb.append(bytes) });
            merged.get_or_insert(entry);
            continue;
        }
        // With its uncompressed copy left behind, the file can only be read with the extension.
        for name in MESHOPT_EXTENSIONS.into_iter().filter(|&name| had_uri && entry["extensions"].get(name).is_some()) {
            if !glb.list("extensionsRequired").contains(&name.into()) {
                glb.push("extensionsRequired", name.into());
            }
        }
        stand_ins.push(entry);
        moved.push(Moved { buffer: stand_ins.len(), start: 0 });
    }
    glb.push("buffers", merged.unwrap_or_else(|| json!({})));
    glb.list("buffers").extend(stand_ins);
    moved
}

fn repoint(view: &mut Value, moved: &[Moved]) {
    let Some(&Moved { buffer, start }) = whole_number(&view["buffer"]).and_then(|old| moved.get(old)) else {
        return;
    };
    view["buffer"] = buffer.into();
    if start > 0 {
        view["byteOffset"] = whole_number(&view["byteOffset"]).unwrap_or(0).saturating_add(start).into();
    }
}

pub(super) fn remove(entry: &mut Value, key: &str) -> Option<Value> {
    entry.as_object_mut()?.remove(key)
}
