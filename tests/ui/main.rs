//! The window's panels, menus and dialogs, driven as a user would through `egui_kittest`. No display is needed.

#[path = "../common/corpus.rs"]
mod corpus;

mod driver;
mod effectors;
mod files;
mod finish;
mod floor;
mod natural;
mod rigger;
mod solver;
mod stage;
mod systems;
mod told;
mod unsaved;
