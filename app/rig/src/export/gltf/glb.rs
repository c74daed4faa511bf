//! A GLB in the making. Its JSON is held untyped, so that what Limber does not know of passes through.

use base64::Engine;
use serde_json::{Map, Value, json};

use crate::export::ExportError;

pub(super) const UNSIGNED_BYTE: usize = 5121;
pub(super) const UNSIGNED_SHORT: usize = 5123;
pub(super) const UNSIGNED_INT: usize = 5125;
pub(super) const FLOAT: usize = 5126;

pub(super) struct Glb {
    pub json: Map<String, Value>,
    /// The content of buffer 0.
    binary: Vec<u8>,
}

impl Glb {
    pub fn new(json: Map<String, Value>) -> Self {
        Self { json, binary: Vec::new() }
    }

    /// The top-level list of that name, which is made if there is none.
    pub fn list(&mut self, name: &str) -> &mut Vec<Value> {
        let list = self.json.entry(name).or_insert(Value::Null);
        if !list.is_array() {
            *list = json!([]);
        }
        list.as_array_mut().expect("it was just made a list")
    }

    /// The entries of a top-level list, if there is one.
    pub fn entries(&mut self, name: &str) -> impl Iterator<Item = &mut Value> {
        self.json.get_mut(name).and_then(Value::as_array_mut).into_iter().flatten()
    }

    /// Returns the new entry's index.
    pub fn push(&mut self, list: &str, entry: Value) -> usize {
        let list = self.list(list);
        list.push(entry);
        list.len() - 1
    }

    /// Returns where in buffer 0 the bytes start.
    pub fn append(&mut self, bytes: &[u8]) -> usize {
        let start = self.binary.len().next_multiple_of(4);
        self.binary.resize(start, 0);
        self.binary.extend_from_slice(bytes);
        start
    }

    pub fn push_view(&mut self, bytes: &[u8]) -> usize {
        let start = self.append(bytes);
        self.push("bufferViews", json!({"buffer": 0, "byteOffset": start, "byteLength": bytes.len()}))
    }

    /// Adds an accessor of scalars (`N` = 1), vectors or 4 x 4 matrices (`N` = 16).
    pub fn push_floats<const N: usize>(&mut self, rows: &[[f32; N]]) -> usize {
        let bytes: Vec<u8> = rows.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect();
        let shape = match N {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{N}"),
        };
        self.push_accessor(&bytes, FLOAT, rows.len(), &shape)
    }

    pub fn push_accessor(&mut self, bytes: &[u8], component: usize, count: usize, shape: &str) -> usize {
        let view = self.push_view(bytes);
        self.push("accessors", json!({"bufferView": view, "componentType": component, "count": count, "type": shape}))
    }

    /// Adds an accessor of rising times, with the bounds that glTF demands of those.
    pub fn push_times(&mut self, times: &[f32]) -> usize {
        let index = self.push_floats::<1>(times.as_chunks().0);
        let accessor = &mut self.list("accessors")[index];
        accessor["min"] = json!([times.first()]);
        accessor["max"] = json!([times.last()]);
        index
    }

    pub fn into_bytes(mut self) -> Result<Vec<u8>, ExportError> {
        let length = self.append(&[]);
        if self.list("buffers").is_empty() {
            self.push("buffers", json!({}));
        }
        self.list("buffers")[0]["byteLength"] = length.into();
        let mut json = Value::Object(self.json).to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');

        let total = 12 + 8 + json.len() + 8 + length;
        let word = |number: usize| u32::try_from(number).map(u32::to_le_bytes).map_err(|_| ExportError::TooLarge);
        let header = [*b"glTF", word(2)?, word(total)?, word(json.len())?, *b"JSON"];
        Ok([header.as_flattened(), &json, &word(length)?, b"BIN\0", &self.binary].concat())
    }
}

/// JSON glTF, with the buffer as a data URI.
pub fn glb_as_text(glb: &[u8]) -> Result<Vec<u8>, ExportError> {
    let fault = |error: &dyn std::error::Error| ExportError::Source(error.to_string());
    let glb = gltf::Glb::from_slice(glb).map_err(|error| fault(&error))?;
    let mut json: Value = serde_json::from_slice(&glb.json).map_err(|error| fault(&error))?;
    let mut uri = "data:application/octet-stream;base64,".to_owned();
    base64::prelude::BASE64_STANDARD.encode_string(glb.bin.unwrap_or_default(), &mut uri);
    json["buffers"][0]["uri"] = uri.into();
    serde_json::to_vec_pretty(&json).map_err(|error| fault(&error))
}
