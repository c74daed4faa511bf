//! The desktop window: start-up, layout, menus and files.
