#![allow(missing_docs)]
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
pub static VALUES: [AtomicU32; 100] = [const { AtomicU32::new(u32::MAX) }; 100];
pub static DEFAULTS: [AtomicU32; 100] = [const { AtomicU32::new(u32::MAX) }; 100];
#[inline]
pub fn t(index: usize, default: f32) -> f32 {
    let bits = VALUES[index].load(Relaxed);
    if bits == u32::MAX {
        if DEFAULTS[index].load(Relaxed) == u32::MAX {
            DEFAULTS[index].store(default.to_bits(), Relaxed);
        }
        default
    } else {
        f32::from_bits(bits)
    }
}
