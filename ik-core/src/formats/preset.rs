//! `limber-preset`. What a file leaves out keeps its default.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{VERSION, check_header};
use crate::{EffectorId, Preset, PropertyId, PropertyValue, SolvingSteps, Weights};

const FORMAT: &str = "limber-preset";

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct PresetFile {
    effectors: BTreeMap<EffectorId, Weights>,
    format: Option<String>,
    properties: BTreeMap<String, Value>,
    steps: Option<Vec<String>>,
    version: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a property's value must be true, false, a number or a word")]
enum Value {
    Bool(bool),
    Number(f32),
    Word(String),
}

impl Serialize for Preset {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = |property| match self.properties.get(property) {
            PropertyValue::Bool(flag) => Value::Bool(flag),
            PropertyValue::Number(number) => Value::Number(number),
            PropertyValue::Choice(word) => Value::Word(word.to_owned()),
            PropertyValue::Auto => Value::Word("auto".to_owned()),
        };
        let steps = SolvingSteps::named().filter(|&(_, step)| self.steps.contains(step));
        PresetFile {
            effectors: EffectorId::ALL.iter().map(|&effector| (effector, self.weights(effector))).collect(),
            format: Some(FORMAT.to_owned()),
            properties: PropertyId::ALL.iter().map(|&id| (id.info().key.to_owned(), value(id))).collect(),
            steps: Some(steps.map(|(name, _)| name.to_owned()).collect()),
            version: Some(VERSION),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Preset {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let file = PresetFile::deserialize(deserializer)?;
        check_header(FORMAT, file.format.as_deref(), file.version)?;
        // A game that skipped a name would pose differently from the tool, so unknown names are errors here.
        let unknown = |kind: &str, name: &str| {
            D::Error::custom(format_args!("there is no {kind} \"{name}\"; export the preset again, or update ik-core"))
        };
        let mut preset = Self::default();
        for (key, value) in &file.properties {
            let property = PropertyId::from_key(key).ok_or_else(|| unknown("property", key))?;
            let value = match value {
                Value::Bool(flag) => PropertyValue::Bool(*flag),
                Value::Number(number) => PropertyValue::Number(*number),
                Value::Word(word) => PropertyValue::Choice(word),
            };
            preset.properties.set(property, value).map_err(D::Error::custom)?;
        }
        if let Some(names) = &file.steps {
            let step = |name: &String| SolvingSteps::named().find(|(known, _)| known == name).map(|(_, step)| step);
            preset.steps =
                names.iter().map(|name| step(name).ok_or_else(|| unknown("step", name))).collect::<Result<_, _>>()?;
        }
        for (effector, weights) in file.effectors {
            let all = [weights.reach_translation, weights.reach_rotation, weights.pull, weights.resist];
            if !all.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                return Err(D::Error::custom(format_args!("the weights of \"{effector}\" must be from 0 to 1")));
            }
            preset.set_weights(effector, weights);
        }
        Ok(preset)
    }
}
