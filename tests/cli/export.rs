//! `solve --out` and `bake`, played back by the program itself.

use serde_json::{Value, json};

use crate::{MANNEQUIN, Workspace, corpus, position};

/// The furthest that any node of `file`'s last clip is from the solve of `scene` on `source`, at `times`.
fn playback_error(workspace: &Workspace, source: &str, scene: &Value, file: &str, times: &[f32]) -> f32 {
    let last_clip = workspace.run(&["inspect", file, "--json"]).json()["clips"].as_array().unwrap().len() - 1;
    let solved = |character: &str, scene: &Value| {
        let at = |&time: &f32| {
            let mut scene = scene.clone();
            scene["stance"]["time"] = json!(time);
            format!("{scene}\n")
        };
        workspace.write("times.jsonl", times.iter().map(at).collect::<String>());
        workspace.run(&["solve", character, "--scenes", "times.jsonl"]).json_lines()
    };
    let (wanted, played) = (solved(source, scene), solved(file, &json!({"stance": {"clip": last_clip}})));
    assert_eq!((wanted.len(), played.len()), (times.len(), times.len()));
    let errors = wanted.iter().zip(&played).flat_map(|(wanted, played)| {
        wanted["nodes"].as_object().unwrap().keys().map(|node| position(wanted, node).distance(position(played, node)))
    });
    errors.fold(0.0, f32::max)
}

fn stretched_reach() -> Value {
    let keys = json!([{"time": 0.1, "translation": [-0.3, 1.2, 0.3]}, {"time": 0.83, "translation": [-0.5, 1.6, 0.8]}]);
    let planted = json!({"reach_translation": 1, "reach_rotation": 1, "pull": 1});
    json!({
        "stance": {"clip": "Walk", "time": 0.9},
        "effectors": {"RightWrist": {"keys": keys, "reach_translation": 1, "pull": 1}, "LeftAnkle": planted, "RightAnkle": planted},
        "properties": {"stretch.arms.amount": 0.5},
    })
}

#[test]
fn a_pose_becomes_a_last_clip_that_plays_back() {
    let workspace = Workspace::new();
    workspace.solve(&stretched_reach(), &["--out", "posed.glb"]);
    assert!(playback_error(&workspace, MANNEQUIN, &stretched_reach(), "posed.glb", &[0.9]) < 1e-4);
    workspace.solve(&json!({}), &["posed.glb", "--out", "posed.glb"]);
    let clips = &workspace.run(&["inspect", "posed.glb", "--json"]).json()["clips"];
    assert_eq!(*clips, json!(["Idle", "Walk", "Crouch", "Limber pose", "Limber pose 2"]));
}

#[test]
fn a_bake_plays_back_within_a_tenth_of_a_millimetre_between_frames_too() {
    let workspace = Workspace::new();
    let times: Vec<f32> = (0..150).map(|step| step as f32 * 0.00731).collect();
    let soldier = corpus::path("rigs/mixamo_Soldier.glb");
    for source in [MANNEQUIN].into_iter().chain(soldier.as_deref().and_then(|path| path.to_str())) {
        let outcome =
            workspace.pipe(&["bake", source, "--scene", "-", "--out", "baked.glb"], stretched_reach().to_string());
        assert_eq!((outcome.status, outcome.stdout.as_str()), (0, ""), "{}", outcome.stderr);
        let error = playback_error(&workspace, source, &stretched_reach(), "baked.glb", &times);
        println!("{source}: {:.3} mm", error * 1000.0);
        assert!(error < 1e-4, "{source}: {error}");
    }
}

#[test]
fn a_rate_gives_even_keys() {
    let workspace = Workspace::new();
    let outcome =
        workspace.pipe(&["bake", "--scene", "-", "--out", "baked.glb", "--fps", "10"], stretched_reach().to_string());
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    let error_at = |times: &[f32]| playback_error(&workspace, MANNEQUIN, &stretched_reach(), "baked.glb", times);
    assert!(error_at(&[0.0, 0.3, 0.7, 1.1]) < 1e-4 && error_at(&[0.35]) > 1e-3);
}

#[test]
fn an_endless_bake_is_refused() {
    let scene = json!({"effectors": {"Head": {"keys": [{"time": 1e9}]}}});
    Workspace::new()
        .pipe(&["bake", "--scene", "-", "--out", "b.glb"], scene.to_string())
        .assert_fails(1, "over the limit");
}
