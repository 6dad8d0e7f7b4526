//! Reads a binary glTF file, after the Khronos validator has found nothing wrong with it.

use crate::{Home, number};
use serde_json::{Value, json};

pub struct Glb {
    pub json: Value,
    buffer: Vec<u8>,
}

/// Validates files in one run, and fails on any error or warning.
#[track_caller]
pub fn validate(home: &Home, pattern: &str) {
    let script = "Promise.all(process.argv.slice(1).map(name => require(process.env.GLTF_VALIDATOR) \
        .validateBytes(new Uint8Array(require('fs').readFileSync(name)), {maxIssues: 0}))) \
        .then(all => console.log(JSON.stringify(all.flatMap(one => one.issues.messages).filter(one => one.severity < 2))))";
    assert_eq!(home.json(&format!("node -e \"{script}\" {pattern}")), json!([]));
}

impl Glb {
    pub fn read(home: &Home, name: &str) -> Self {
        let bytes = home.bytes(name);
        let end = 20 + u32::from_le_bytes(bytes[12..16].try_into().unwrap()) as usize;
        Self { json: serde_json::from_slice(&bytes[20..end]).unwrap(), buffer: bytes[end + 8..].into() }
    }

    pub fn item(&self, list: &str, index: &Value) -> &Value {
        &self.json[list][number(index) as usize]
    }

    #[track_caller]
    pub fn node(&self, name: &str) -> &Value {
        let mut nodes = self.json["nodes"].as_array().unwrap().iter();
        nodes.find(|node| node["name"] == name).unwrap_or_else(|| panic!("there is no node `{name}`"))
    }

    pub fn children(&self, name: &str) -> Vec<&Value> {
        let children = self.node(name)["children"].as_array().into_iter().flatten();
        children.map(|index| self.item("nodes", index)).collect()
    }

    pub fn primitives(&self, node: &Value) -> &[Value] {
        self.item("meshes", &node["mesh"])["primitives"].as_array().unwrap()
    }

    pub fn triangle_count(&self, node: &Value) -> f64 {
        self.primitives(node).iter().map(|part| number(&self.item("accessors", &part["indices"])["count"]) / 3.0).sum()
    }

    pub fn positions(&self, node: &Value) -> Vec<[f64; 3]> {
        let of_part = |part: &Value| {
            let view = self.item("bufferViews", &self.item("accessors", &part["attributes"]["POSITION"])["bufferView"]);
            let bytes = &self.buffer[number(&view["byteOffset"]) as usize..][..number(&view["byteLength"]) as usize];
            let floats: Vec<f64> = bytes.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes).into()).collect();
            floats.as_chunks().0.to_vec()
        };
        self.primitives(node).iter().flat_map(of_part).collect()
    }
}
