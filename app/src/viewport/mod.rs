//! Drawing, camera, picking and gizmos.
