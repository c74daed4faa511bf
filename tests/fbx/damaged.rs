//! Cut and corrupt files, and the limits.

use limber_rig::export::{Frames, bvh, fbx_with_take, glb_with_clip};
use limber_rig::files::load_bytes;

use crate::export::baked;
use crate::poses::Random;
use crate::sketch::*;
use crate::soundness::assert_sound;
use crate::{reopen, rest, samples};

fn refusal(file: Vec<u8>) -> String {
    load_bytes("bad.fbx", file).err().map_or("it opened".to_owned(), |error| error.to_string())
}

#[test]
fn a_file_cut_before_its_scene_ends_is_refused() {
    let real = samples().into_iter().map(|path| std::fs::read(path).unwrap());
    for whole in [talker().bytes(), baked(&reopen(talker().bytes()))].into_iter().chain(real) {
        // Only a list of takes and a footer come later.
        let end = whole.windows(11).rposition(|word| word == b"Connections").unwrap() + 40;
        for cut in 0..25 {
            let error = refusal(whole[..end * cut / 24].to_vec());
            assert!(
                error.starts_with("cannot open bad.fbx: ") && error.contains("damaged or incomplete"),
                "{cut}: {error}"
            );
        }
    }
}

#[test]
fn what_is_over_a_limit_or_no_number_is_named() {
    let with = |edit: &dyn Fn(&mut Sketch)| {
        let mut sketch = talker();
        edit(&mut sketch);
        sketch.bytes()
    };
    let replaced = |from, to| String::from_utf8(talker().bytes()).unwrap().replace(from, to).into();
    let many_shapes = |sketch: &mut Sketch| {
        let [_, geometry] = sketch.pentagon("Other", ROOT, "");
        sketch.settings = "TimeMode 12".into();
        sketch.range[1] = 24 * 80_000;
        let channel = sketch.shape(geometry, "long", 0.0);
        sketch.key(channel, "DeformPercent", &[("DeformPercent", &[(0, 0.0), (9, 9.0)])]);
    };
    // An array's type is followed by its length, and a 1 if it is compressed.
    let mut packed = baked(&reopen(talker().bytes()));
    let at = packed.windows(9).position(|word| word == b"Verticesd").unwrap() + 9;
    packed[at..at + 8].copy_from_slice([300_000_000_u32, 1].map(u32::to_le_bytes).as_flattened());
    for (file, cause) in [
        (packed, "unpacked, the file is over the limit"),
        (with(&|sketch| (0..20_000).for_each(|_| _ = sketch.node("Null", "", ROOT, ""))), "limit of 20000 nodes"),
        (
            with(&|sketch| _ = (0..5000).fold(ROOT, |parent, _| sketch.node("Null", "", parent, ""))),
            "limit of 4096 levels",
        ),
        (with(&|sketch| sketch.range[1] = 24 * 90_000), "limit of 24 hours"),
        (with(&many_shapes), "over the limit of 256 MiB"),
        (
            with(&|sketch| _ = sketch.bone("Far", ROOT, "Lcl Translation 1e300,0,0")),
            "node \"Far\" holds NaN or an absurdly",
        ),
        (replaced("a: 0,0,0,20,0", "a: 1e300,0,0,20,0"), "mesh \"Face\": the position of vertex 0"),
        (replaced("a: 20,30", "a: 20,1e30"), "take \"Take\": node \"Head\": a key"),
        (Sketch::new().bytes(), "its scene is empty"),
    ] {
        let error = refusal(file);
        assert!(error.contains(cause), "{error}; expected {cause:?}");
    }
}

/// `LIMBER_FUZZ_ROUNDS=200000 cargo test --test fbx mutant` runs longer.
#[test]
fn a_mutant_is_refused_or_can_be_exported() {
    let rounds = std::env::var("LIMBER_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let texts = [talker(), awkward_chain(), scaled_arm(2, [2.0, 3.0, 1.0])].map(|sketch| sketch.bytes());
    let files: Vec<_> = texts.iter().flat_map(|text| [text.clone(), baked(&reopen(text.clone()))]).collect();
    let mut opened = 0;
    for seed in 0..rounds {
        let mut random = Random::new(seed);
        let mut file = random.pick(&files).clone();
        for _ in 0..=random.below(3) {
            let at = random.below(file.len());
            file[at] = if file[0] == b';' { *random.pick(b"0019-e,.\"{}") } else { random.below(256) as u8 };
        }
        let check = || {
            let Ok(loaded) = load_bytes("mutant", file) else { return 0 };
            let (rig, source, poses) = (&loaded.rig, &loaded.source, &[rest(&loaded.rig)]);
            assert_sound(rig);
            let frames = &Frames { rate: 24.0, poses };
            glb_with_clip(rig, source, "Pose", &[0.0], poses, None).unwrap();
            fbx_with_take(rig, source, &[], "Pose", frames, None).unwrap();
            bvh(rig, source, &[], frames).unwrap();
            1
        };
        opened += std::panic::catch_unwind(check).unwrap_or_else(|_| panic!("seed {seed}"));
    }
    assert!(opened > rounds / 50 && opened < rounds, "{opened} opened: the mutants do not try both outcomes");
}
