//! Loads a definition and a preset that Limber exported, moves one effector from the T-stance, and prints the pose:
//!
//! ```text
//! cargo run -p ik-core --features serde --example reach -- hero.definition.json hero.preset.json RightWrist 0 0.2 0.6
//! ```

use std::error::Error;

use ik_core::glam::Vec3;
use ik_core::{Character, Definition, EffectorId, EffectorSet, Preset, Transform};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [definition, preset, effector, x, y, z] = &arguments[..] else {
        return Err("usage: reach DEFINITION.json PRESET.json EFFECTOR X Y Z".into());
    };
    let effector = EffectorId::from_name(effector).ok_or_else(|| format!("there is no effector {effector}"))?;
    let offset = Vec3::new(x.parse()?, y.parse()?, z.parse()?);

    // Once, at load time.
    let character = Character::new(&read::<Definition>(definition)?)?;
    let preset: Preset = read(preset)?;

    // Step 1, the stance. A game writes its animated joints over this with `set_world` or `set_locals`.
    let mut state = character.t_stance().clone();

    // Step 2: match the effectors to the stance, then move one.
    let mut effectors = EffectorSet::new();
    effectors.match_state(&character, &state, &preset.properties);
    let matched = effectors.transform(effector);
    effectors.set_transform(effector, Transform { translation: matched.translation + offset, ..matched });

    // Steps 3 to 5: the preset holds the weights, the solving steps and the properties.
    preset.apply_to(&mut effectors);

    // Step 6.
    let report = ik_core::solve(&character, &mut state, &effectors, &preset.properties);
    match report.effector(effector) {
        Some(outcome) => eprintln!("{effector} misses its goal by {}", outcome.miss),
        None => eprintln!("{effector} has no Reach in this preset, so it moves nothing"),
    }

    // Step 7: read back. Each line is a node, then its world translation, rotation and scale.
    for node in character.nodes() {
        let Some(Transform { translation, rotation, scale }) = state.world(node) else { continue };
        let numbers = [&translation.to_array()[..], &rotation.to_array(), &scale.to_array()].concat();
        println!("{node} {}", numbers.iter().map(f32::to_string).collect::<Vec<_>>().join(" "));
    }
    Ok(())
}

fn read<T: serde::de::DeserializeOwned>(path: &str) -> Result<T, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    serde_json::from_str(&text).map_err(|error| format!("{path}: {error}"))
}
