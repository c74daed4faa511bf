//! Nodes and effectors, by name.

use std::collections::HashMap;
use std::ffi::{CString, c_char};
use std::sync::LazyLock;

use ik_core::{EffectorId, NodeId, PropertyId, PropertyKind};

use crate::status::{Failure, IkStatus, guard};
use crate::values::{output, pick, text};

/// A slot of the skeleton, such as "LeftForeArm". Look it up by name once; the number may differ between versions.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IkNode {
    pub index: u32,
}

/// A handle that poses the character, such as "LeftWrist". Look it up by name once.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IkEffector {
    pub index: u32,
}

impl IkNode {
    pub(crate) fn id(self) -> Result<NodeId, Failure> {
        pick(NodeId::ALL, self.index, "node")
    }
}

impl From<NodeId> for IkNode {
    fn from(node: NodeId) -> Self {
        Self { index: node.index() as u32 }
    }
}

impl IkEffector {
    pub(crate) fn id(self) -> Result<EffectorId, Failure> {
        pick(EffectorId::ALL, self.index, "effector")
    }
}

pub(crate) fn unknown(kind: &str, name: &str) -> Failure {
    IkStatus::UnknownName.because(format_args!("there is no {kind} {name:?}; check its spelling and letter case"))
}

/// One of `ik-core`'s names or help texts, NUL-terminated and never freed.
pub(crate) fn lasting(name: &'static str) -> *const c_char {
    static TEXTS: LazyLock<HashMap<&str, CString>> = LazyLock::new(|| {
        let mut texts: Vec<&str> = NodeId::ALL.iter().map(|node| node.name()).collect();
        texts.extend(EffectorId::ALL.iter().map(|effector| effector.name()));
        for info in PropertyId::ALL.iter().map(|property| property.info()) {
            texts.extend([info.key, info.label, info.group.name(), info.help]);
            if let PropertyKind::Choice(words) = info.kind {
                texts.extend(words);
            }
        }
        texts.into_iter().map(|text| (text, CString::new(text).unwrap_or_default())).collect()
    });
    TEXTS[name].as_ptr()
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn ik_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Rises whenever calls or fields are added. Nothing is ever removed or changed.
pub const IK_ABI_VERSION: u32 = 5;

/// The library's IK_ABI_VERSION. A program needs one at least as high as its header's.
#[unsafe(no_mangle)]
pub extern "C" fn ik_abi_version() -> u32 {
    IK_ABI_VERSION
}

/// Finds a node by its name in a definition.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_node_from_name(name: *const c_char, out: *mut IkNode) -> IkStatus {
    guard(|| unsafe {
        let name = text(name, "name")?;
        output(out)?.write(NodeId::from_name(name).ok_or_else(|| unknown("node", name))?.into());
        Ok(())
    })
}

/// A node's name, which is never freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_node_name(node: IkNode, out: *mut *const c_char) -> IkStatus {
    guard(|| unsafe {
        output(out)?.write(lasting(node.id()?.name()));
        Ok(())
    })
}

/// Finds an effector by its name in a preset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_effector_from_name(name: *const c_char, out: *mut IkEffector) -> IkStatus {
    guard(|| unsafe {
        let name = text(name, "name")?;
        let effector = EffectorId::from_name(name).ok_or_else(|| unknown("effector", name))?;
        output(out)?.write(IkEffector { index: effector.index() as u32 });
        Ok(())
    })
}

/// An effector's name, which is never freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ik_effector_name(effector: IkEffector, out: *mut *const c_char) -> IkStatus {
    guard(|| unsafe {
        output(out)?.write(lasting(effector.id()?.name()));
        Ok(())
    })
}

/// How many effectors there are. Their indices run from 0.
#[unsafe(no_mangle)]
pub extern "C" fn ik_effector_count() -> u32 {
    EffectorId::ALL.len() as u32
}
