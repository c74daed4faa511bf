//! FBX's tree of records, and its binary form.

use std::io::Cursor;

use fbxcel::low::FbxVersion;
use fbxcel::low::v7400::AttributeValue;
use fbxcel::writer::v7400::binary::{Error, FbxFooter, Writer};
use glam::DVec3;

use crate::export::ExportError;

// Autodesk's SDK derives the id and the footer from the time, and sees an empty scene unless all three agree.
const CREATION_TIME: &str = "1970-01-01 10:00:00:000";
const FILE_ID: u128 = 0x28b3_2aeb_b624_ccc2_bfc8_b02a_a92b_fcf1;
const FOOTER_ID: u128 = 0xfabc_ab09_d0c8_d466_b176_fb83_1cf7_267e;

pub(super) struct Record {
    pub name: &'static str,
    values: Vec<AttributeValue>,
    children: Vec<Self>,
}

/// A record with one value.
pub(super) fn field(name: &'static str, value: impl Into<AttributeValue>) -> Record {
    Record::new(name).value(value)
}

/// `flags` has `A` for one that may be keyed.
pub(super) fn property(name: &str, kind: &str, flags: &str) -> Record {
    let label = match kind {
        "int" => "Integer",
        "double" => "Number",
        "KTime" => "Time",
        "Vector3D" => "Vector",
        _ => "",
    };
    field("P", name).value(kind).value(label).value(flags)
}

pub(super) fn properties(all: impl IntoIterator<Item = Record>) -> Record {
    Record::new("Properties70").with(all)
}

impl Record {
    pub fn new(name: &'static str) -> Self {
        Self { name, values: Vec::new(), children: Vec::new() }
    }

    pub fn value(mut self, value: impl Into<AttributeValue>) -> Self {
        self.values.push(value.into());
        self
    }

    pub fn vector(self, vector: DVec3) -> Self {
        vector.to_array().into_iter().fold(self, Self::value)
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    fn write(self, writer: &mut Writer<Cursor<Vec<u8>>>) -> Result<(), Error> {
        let mut values = writer.new_node(self.name)?;
        for value in self.values {
            match value {
                AttributeValue::Bool(value) => values.append_bool(value),
                AttributeValue::I16(value) => values.append_i16(value),
                AttributeValue::I32(value) => values.append_i32(value),
                AttributeValue::I64(value) => values.append_i64(value),
                AttributeValue::F32(value) => values.append_f32(value),
                AttributeValue::F64(value) => values.append_f64(value),
                AttributeValue::ArrBool(all) => values.append_arr_bool_from_iter(None, all),
                AttributeValue::ArrI32(all) => values.append_arr_i32_from_iter(None, all),
                AttributeValue::ArrI64(all) => values.append_arr_i64_from_iter(None, all),
                AttributeValue::ArrF32(all) => values.append_arr_f32_from_iter(None, all),
                AttributeValue::ArrF64(all) => values.append_arr_f64_from_iter(None, all),
                AttributeValue::String(text) => values.append_string_direct(&text),
                AttributeValue::Binary(bytes) => values.append_binary_direct(&bytes),
            }?;
        }
        self.children.into_iter().try_for_each(|child| child.write(writer))?;
        writer.close_node()
    }
}

/// A file of version 7.4, with its header before `sections`.
pub(super) fn file(creator: &str, sections: impl IntoIterator<Item = Record>) -> Result<Vec<u8>, ExportError> {
    let moment = [
        ("Version", 1000),
        ("Year", 1970),
        ("Month", 1),
        ("Day", 1),
        ("Hour", 10),
        ("Minute", 0),
        ("Second", 0),
        ("Millisecond", 0),
    ];
    let header = [
        Record::new("FBXHeaderExtension").with([
            field("FBXHeaderVersion", 1003),
            field("FBXVersion", 7400),
            field("EncryptionType", 0),
            Record::new("CreationTimeStamp").with(moment.map(|(name, value)| field(name, value))),
            field("Creator", creator),
        ]),
        field("FileId", FILE_ID.to_be_bytes().to_vec()),
        field("CreationTime", CREATION_TIME),
        field("Creator", creator),
    ];
    let write = || {
        let mut writer = Writer::new(Cursor::new(Vec::new()), FbxVersion::V7_4)?;
        header.into_iter().chain(sections).try_for_each(|record| record.write(&mut writer))?;
        writer.finalize(&FbxFooter { unknown1: Some(&FOOTER_ID.to_be_bytes()), ..FbxFooter::default() })
    };
    // Writing to memory fails only for offsets past 32 bits.
    write().map(Cursor::into_inner).map_err(|_| ExportError::TooLarge)
}
