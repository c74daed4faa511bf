//! From a file on disk to the first pose, for a character of 250 joints at two sizes, as GLB and as FBX:
//! `cargo bench --bench load`.

#[allow(dead_code)]
#[path = "../../tests/files/model.rs"]
mod model;
#[path = "../../tests/files/soundness.rs"]
mod soundness;

use std::alloc::{GlobalAlloc, Layout, System};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use limber_rig::export::{BaseClip, Frames, fbx_with_take};
use limber_rig::files::{LoadedFile, load_bytes, mannequin};
use limber_rig::{Interpolation, Keys, Mesh, Morph, Morphed, Rig, ValueChannel};
use limber_workbench::document::{Document, LoadOptions, Model};
use serde_json::{Value, json};

const JOINTS: usize = 250;
const TRIANGLES: usize = 100_000;
const RUNS: usize = 9;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

fn count(freed: usize, taken: usize) {
    HELD.fetch_sub(freed, Relaxed);
    PEAK.fetch_max(HELD.fetch_add(taken, Relaxed) + taken, Relaxed);
}

// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The mannequin with strands of hair up to `JOINTS` joints, and copies of its meshes up to `triangles`.
fn character(triangles: usize) -> Vec<u8> {
    let rig = mannequin().rig;
    let mut file = model::Model::from_glb(include_bytes!("../../assets/mannequin.glb"));
    add_hair(&mut file, &rig);
    let (mut primitives, mut left) = (Vec::new(), triangles);
    for mesh in rig.meshes.iter().cycle() {
        let count = mesh.triangles.len().min(left);
        if count == 0 {
            break;
        }
        primitives.push(primitive(&mut file, mesh, count));
        left -= count;
    }
    file.json["meshes"][0]["primitives"] = primitives.into();
    file.to_glb()
}

/// With its first clip, and a keyed morph, without which the mesh would not be written.
fn as_fbx(glb: Vec<u8>) -> Vec<u8> {
    let LoadedFile { mut rig, source, .. } = load_bytes("character", glb).expect("the character opens");
    rig.meshes[0].morphs.push(Morph { name: "Morph".into(), target: 0, rest_weight: 0.0, offsets: Vec::new() });
    let keys = Keys { interpolation: Interpolation::Linear, times: vec![0.0], values: vec![1.0] };
    let morphed = Some(Morphed { holder: rig.meshes[0].holder, first_target: 0 });
    rig.clips[0].value_channels.push(ValueChannel { source_index: 0, morphed, components: vec![keys] });
    let poses: Vec<_> =
        (0..120_u8).map(|frame| rig.clips[0].sample(&rig, f32::from(frame) / 30.0).to_world(&rig)).collect();
    let base = BaseClip { index: 0, still_at: None, solved: Vec::new() };
    fbx_with_take(&rig, &source, &[], "Take", &Frames { rate: 30.0, poses: &poses }, Some(&base))
        .expect("it can be written")
}

fn add_hair(file: &mut model::Model, rig: &Rig) {
    let head = rig.joints.iter().find(|joint| joint.name == "Head").expect("the mannequin has a head").source_index;
    let append = |list: &mut Value, node: usize| match list {
        Value::Array(nodes) => nodes.push(node.into()),
        _ => *list = json!([node]),
    };
    let mut parent = head;
    for hair in 0..JOINTS - rig.skins[0].joints.len() {
        let node = file.push("nodes", json!({"name": format!("Hair{hair}"), "translation": [0, -0.02, -0.01]}));
        append(&mut file.json["nodes"][if hair % 6 == 0 { head } else { parent }]["children"], node);
        append(&mut file.json["skins"][0]["joints"], node);
        parent = node;
    }
    let mut matrices = rig.skins[0].joint_from_mesh.clone();
    matrices.resize(JOINTS, glam::Affine3A::IDENTITY);
    let matrices: Vec<_> = matrices.into_iter().map(|matrix| glam::Mat4::from(matrix).to_cols_array()).collect();
    file.json["skins"][0]["inverseBindMatrices"] = file.floats(&matrices).into();
}

fn primitive(file: &mut model::Model, mesh: &Mesh, triangles: usize) -> Value {
    const UNSIGNED_INT: u32 = 5125;
    let slots: Vec<u16> = mesh.influences.iter().map(|influence| influence.slot).collect();
    let weights: Vec<f32> = mesh.influences.iter().map(|influence| influence.weight).collect();
    json!({
        "attributes": {
            "POSITION": file.floats::<3>(bytemuck::cast_slice(&mesh.positions)),
            "NORMAL": file.floats::<3>(bytemuck::cast_slice(&mesh.normals)),
            "TEXCOORD_0": file.floats::<2>(bytemuck::cast_slice(&mesh.uvs)),
            "JOINTS_0": file.accessor::<u16, 4>(model::UNSIGNED_SHORT, slots.as_chunks().0),
            "WEIGHTS_0": file.floats::<4>(weights.as_chunks().0),
        },
        "indices": file.accessor::<u32, 1>(UNSIGNED_INT, bytemuck::cast_slice(&mesh.triangles[..triangles])),
        "material": mesh.material.map(|material| material.0),
    })
}

/// Seconds, and the most megabytes held on the way.
fn load_to_first_pose(path: &Path, triangles: usize) -> (f64, f64) {
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let start = Instant::now();
    let document = Document::start(Model::load(path, &LoadOptions::default(), |_| {}).expect("the character opens"));
    std::hint::black_box(document.solution());
    let seconds = start.elapsed().as_secs_f64();
    let model = document.model();
    assert!(model.humanoid().is_some() && model.rig.joints.iter().filter(|joint| joint.is_bone).count() == JOINTS);
    assert_eq!(model.rig.meshes.iter().map(|mesh| mesh.triangles.len()).sum::<usize>(), triangles);
    (seconds, (PEAK.load(Relaxed) - before) as f64 / 1e6)
}

fn main() -> ExitCode {
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    let write = |extension: &str, convert: fn(Vec<u8>) -> Vec<u8>| {
        [TRIANGLES, 10 * TRIANGLES].map(|triangles| {
            let path = folder.path().join(format!("{triangles}.{extension}"));
            std::fs::write(&path, convert(character(triangles))).expect("room for the character");
            (path, triangles)
        })
    };
    let files = [write("glb", |glb| glb), write("fbx", as_fbx)].concat();
    // The files take turns, so that a busy machine slows all alike.
    let run = |_| files.iter().map(|(path, triangles)| load_to_first_pose(path, *triangles)).collect();
    let runs: Vec<Vec<_>> = (0..RUNS).map(run).collect();
    let mut status = ExitCode::SUCCESS;
    for sizes in [[0, 1], [2, 3]] {
        let [small, large] = sizes.map(|file| {
            let mut runs: Vec<_> = runs.iter().map(|run| run[file]).collect();
            runs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let ((seconds, megabytes), name) =
                (runs[RUNS / 2], files[file].0.file_name().unwrap_or_default().display());
            println!("{name}: {:.1} ms (median of {RUNS}), peak heap {megabytes:.1} MB", seconds * 1e3);
            (seconds, megabytes)
        });
        let (time, memory) = (large.0 / small.0, large.1 / small.1);
        println!("ten times the triangles: {time:.1} times the time, {memory:.1} times the memory");
        if time > 12.0 || memory > 12.0 {
            println!("that is over the bound of 12");
            status = ExitCode::FAILURE;
        }
    }
    status
}
