//! The rig tests.
