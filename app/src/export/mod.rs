//! Poses and motion written back into the character's file.
