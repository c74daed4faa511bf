//! The objects of an FBX scene in the making, their connections, and the sections round them.

use std::collections::BTreeMap;

use glam::DVec3;

use super::record::{self, Record, field, properties, property};
use super::take::Timeline;
use crate::export::{ExportError, GENERATOR};
use crate::files::Space;

/// Frames a second, and their `TimeMode`.
const TIME_MODES: [(f64, i32); 13] = [
    (120.0, 1),
    (100.0, 2),
    (60.0, 3),
    (50.0, 4),
    (48.0, 5),
    (30.0, 6),
    (29.97, 9),
    (25.0, 10),
    (24.0, 11),
    (23.976, 13),
    (96.0, 15),
    (72.0, 16),
    (59.94, 17),
];
const CUSTOM_TIME_MODE: i32 = 14;

#[derive(Clone, Copy)]
pub(super) struct ObjectId(i64);

#[derive(Default)]
pub(super) struct Scene {
    objects: Vec<Record>,
    connections: Vec<Record>,
}

impl Scene {
    pub const ROOT: ObjectId = ObjectId(0);

    /// `kind` is the record's name, the class in the object's own name, and the subclass.
    pub fn add(
        &mut self,
        [record, class, subclass]: [&'static str; 3],
        name: &str,
        content: impl IntoIterator<Item = Record>,
    ) -> ObjectId {
        const FIRST_ID: i64 = 1_000_000;
        let id = FIRST_ID + self.objects.len() as i64;
        // A zero would end the name there.
        let name = format!("{}\0\x01{class}", name.replace('\0', " "));
        self.objects.push(field(record, id).value(name).value(subclass).with(content));
        ObjectId(id)
    }

    pub fn connect(&mut self, child: ObjectId, parent: ObjectId) {
        self.connections.push(field("C", "OO").value(child.0).value(parent.0));
    }

    pub fn connect_to_property(&mut self, child: ObjectId, parent: ObjectId, property: &str) {
        self.connections.push(field("C", "OP").value(child.0).value(parent.0).value(property));
    }

    pub fn into_bytes(self, space: Space, take: &str, timeline: &Timeline) -> Result<Vec<u8>, ExportError> {
        let mut counts = BTreeMap::from([("GlobalSettings", 1)]);
        self.objects.iter().for_each(|object| *counts.entry(object.name).or_insert(0) += 1);
        let definitions = Record::new("Definitions")
            .with([field("Version", 100), field("Count", counts.values().sum::<i32>())])
            .with(counts.into_iter().map(|(kind, count)| field("ObjectType", kind).with([field("Count", count)])));
        let active = properties([property("ActiveAnimStackName", "KString", "").value(take)]);
        let document =
            field("Document", 1_i64).value("").value("Scene").with([active, field("RootNode", Self::ROOT.0)]);
        let [start, stop] = timeline.span();
        let spans = ["LocalTime", "ReferenceTime"].map(|name| field(name, start).value(stop));
        let sections = [
            settings(space, timeline),
            Record::new("Documents").with([field("Count", 1), document]),
            Record::new("References"),
            definitions,
            Record::new("Objects").with(self.objects),
            Record::new("Connections").with(self.connections),
            Record::new("Takes").with([field("Current", take), field("Take", take).with(spans)]),
        ];
        record::file(GENERATOR, sections)
    }
}

fn settings(space: Space, timeline: &Timeline) -> Record {
    let axis = |(name, axis): (&str, DVec3)| {
        let index = property(name, "int", "").value(axis.abs().max_position() as i32);
        [index, property(&format!("{name}Sign"), "int", "").value(axis.element_sum() as i32)]
    };
    let axes =
        ["CoordAxis", "UpAxis", "FrontAxis"].into_iter().zip(space.axes).chain([("OriginalUpAxis", space.axes[1])]);
    let units = ["UnitScaleFactor", "OriginalUnitScaleFactor"]
        .map(|name| property(name, "double", "").value(space.metres * 100.0));
    let mode = TIME_MODES
        .iter()
        .find(|(rate, _)| (rate - timeline.rate).abs() < 1e-3)
        .map_or(CUSTOM_TIME_MODE, |&(_, mode)| mode);
    let [start, stop] = timeline.span();
    let time = [
        property("TimeMode", "enum", "").value(mode),
        property("CustomFrameRate", "double", "").value(timeline.rate),
        property("TimeSpanStart", "KTime", "").value(start),
        property("TimeSpanStop", "KTime", "").value(stop),
    ];
    Record::new("GlobalSettings")
        .with([field("Version", 1000), properties(axes.flat_map(axis).chain(units).chain(time))])
}
