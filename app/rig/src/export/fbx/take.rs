//! A take of one layer, with a linear key on each frame.

use super::record::{field, properties, property};
use super::scene::{ObjectId, Scene};

const TICKS_PER_SECOND: f64 = 46_186_158_000.0;
const LINEAR: i32 = 4;

pub(super) struct Timeline {
    pub first_frame: f64,
    pub rate: f64,
    pub frames: usize,
}

impl Timeline {
    fn tick(&self, frame: usize) -> i64 {
        ((self.first_frame + frame as f64) / self.rate * TICKS_PER_SECOND).round() as i64
    }

    /// A pose lasts a frame, as programs drop a take of no length.
    pub fn span(&self) -> [i64; 2] {
        [self.tick(0), self.tick(self.frames.max(2) - 1)]
    }
}

pub(super) struct Take<'a> {
    layer: ObjectId,
    timeline: &'a Timeline,
}

impl<'a> Take<'a> {
    pub fn add(scene: &mut Scene, name: &str, timeline: &'a Timeline) -> Self {
        let ends =
            ["LocalStart", "LocalStop", "ReferenceStart", "ReferenceStop"].into_iter().zip(timeline.span().repeat(2));
        let ends = properties(ends.map(|(end, tick)| property(end, "KTime", "").value(tick)));
        let stack = scene.add(["AnimationStack", "AnimStack", ""], name, [ends]);
        // Autodesk's SDK drops the curves of a layer with no records in it.
        let layer = scene.add(["AnimationLayer", "AnimLayer", ""], "BaseLayer", [properties([])]);
        scene.connect(layer, stack);
        Self { layer, timeline }
    }

    /// Keys a property, from the name of each of its parts and that part's value on every frame.
    pub fn key(
        &self,
        scene: &mut Scene,
        object: ObjectId,
        [keyed, name]: [&str; 2],
        parts: impl IntoIterator<Item = (&'static str, Vec<f32>)>,
    ) {
        let parts: Vec<_> = parts.into_iter().map(|(part, values)| (format!("d|{part}"), values)).collect();
        let defaults = parts.iter().map(|(part, values)| property(part, "Number", "A").value(f64::from(values[0])));
        let node = scene.add(["AnimationCurveNode", "AnimCurveNode", ""], name, [properties(defaults)]);
        scene.connect(node, self.layer);
        scene.connect_to_property(node, object, keyed);
        for (part, values) in parts {
            // Programs take a take's length from its keys, so a value that stays has one at each end.
            let (ticks, values) = if values.iter().all(|&value| value == values[0]) {
                (self.timeline.span().to_vec(), vec![values[0]; 2])
            } else {
                ((0..values.len()).map(|frame| self.timeline.tick(frame)).collect(), values)
            };
            let (first, count) = (f64::from(values[0]), values.len() as i32);
            let content = [
                field("Default", first),
                field("KeyVer", 4008),
                field("KeyTime", ticks),
                field("KeyValueFloat", values),
                field("KeyAttrFlags", vec![LINEAR]),
                field("KeyAttrDataFloat", vec![0.0_f32; 4]),
                field("KeyAttrRefCount", vec![count]),
            ];
            let curve = scene.add(["AnimationCurve", "AnimCurve", ""], "", content);
            scene.connect_to_property(curve, node, &part);
        }
    }
}
