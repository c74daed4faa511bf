//! The 3D view: drawing, camera, picking and gizmos.

pub mod colors;
