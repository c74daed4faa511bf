//! Every command of the menus: its name, its tooltip and its keys. The help window is made from this too.

use eframe::egui::{Context, Event, Key, KeyboardShortcut, ModifierNames, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    OpenMotion,
    PlayOnMannequin,
    Reload,
    Save,
    SaveAs,
    ImportPreset,
    ExportPreset,
    ExportDefinition,
    Quit,
    Undo,
    Redo,
    CopyPose,
    CopyKeys,
    Paste,
    PasteMirrored,
    MirrorPose,
    SelectAll,
    SelectOtherSide,
    Pin,
    Match,
    ResetEffectors,
    ResetPose,
    KeepWeights,
    Mirror,
    AddModel,
    RemoveProp,
    Course,
    Digits,
    Plots,
    Panels,

    ResetLayout,
    ZoomIn,
    ZoomOut,
    ZoomReset,
    Help,
    About,
}

pub struct Description {
    pub name: &'static str,
    pub tip: &'static str,
    pub keys: &'static [KeyboardShortcut],
}

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::SHIFT, key)
}

const fn control(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn control_shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

macro_rules! describe {
    ($($command:ident: $name:literal, [$($keys:expr),*], $tip:literal;)*) => {
        impl Command {
            pub const ALL: &[Self] = &[$(Self::$command),*];

            pub fn describe(self) -> Description {
                match self {
                    $(Self::$command => Description { name: $name, tip: $tip, keys: const { &[$($keys),*] } },)*
                }
            }
        }
    };
}

describe! {
    New: "New scene", [control(Key::N)], "Start again on the mannequin";
    Open: "Open…", [control(Key::O)], "Open a character (glTF, VRM, FBX, BVH), a scene, a preset or a definition";
    OpenMotion: "Add motion…", [control_shift(Key::O)], "Play a BVH or an FBX take, or another character's clips, on this character";
    PlayOnMannequin: "Play on the mannequin", [], "Open the mannequin, and play this character's clips on it";
    Reload: "Reload character", [plain(Key::F5)], "Read the character's file again, and keep the scene";
    Save: "Save scene", [control(Key::S)], "Save the pose, the tuning, the keys and the camera";
    SaveAs: "Save scene as…", [control_shift(Key::S)], "Save the scene under another name";
    ImportPreset: "Import preset…", [control(Key::I)], "Take properties, steps and weights from a JSON file";
    ExportPreset: "Export preset…", [control(Key::E)], "Save properties, steps and weights as JSON, for any character and for the game";
    ExportDefinition: "Export engine definition…", [], "Save the joint mapping with its T-stance, which ik-core and the C library load";
    Quit: "Quit", [control(Key::Q)], "Close Limber";
    Undo: "Undo", [control(Key::Z)], "Take back the last edit";
    Redo: "Redo", [control_shift(Key::Z), control(Key::Y)], "Bring back the edit that was undone";
    CopyPose: "Copy pose", [plain(Key::C)], "Copy the selection as it is at this frame; with nothing selected, the whole pose";
    CopyKeys: "Copy keys", [shift(Key::C)], "Copy the selection's keys in the play range; with nothing selected, every effector's and joint's";
    Paste: "Paste", [plain(Key::V)], "Put the copied pose or keys at this frame. What is keyed gains keys";
    PasteMirrored: "Paste mirrored", [shift(Key::V)], "Paste on the other side of the body";
    MirrorPose: "Mirror pose", [], "Give the other side the selection's pose; with nothing selected, the two sides change places";
    SelectAll: "Select all effectors", [control(Key::A)], "Select every effector that is shown";
    SelectOtherSide: "Select the other side", [shift(Key::M)], "Swap the selection between left and right";
    Pin: "Pin or unpin", [plain(Key::P)], "Fix the selected effectors in the world, with Reach and Pull at 1. Unpinning keeps the pose";
    Match: "Match to the stance", [plain(Key::T)], "Put the selected effectors back on their joints in the stance, and keep their weights";
    ResetEffectors: "Reset effectors", [plain(Key::Backspace)], "Put the selected effectors back, with all weights at 0 and no keys";
    ResetPose: "Reset pose", [shift(Key::Backspace)], "Put every effector back on the stance, with planted feet";
    KeepWeights: "Keep last weights", [], "Give this character the Reach, Pull and Resist of the one that was open before it";
    Mirror: "Mirror edits", [plain(Key::M)], "Make each edit of an effector, a limit or a marker on the other side too";
    AddModel: "Add model…", [], "Put a glTF or FBX model on the stage as a prop. Dropping one that has no skeleton does the same";
    Course: "Test course", [], "Walk this character over slopes, stairs and rubble, in place of the scene. Undo brings the scene back";
    RemoveProp: "Remove prop", [shift(Key::Delete)], "Take the selected prop off the stage";
    Digits: "Fingers and toes", [plain(Key::D)], "Show the effectors of the fingers and toes";
    Plots: "Plots", [plain(Key::G)], "Show miss, joint angle and floor depth over time";
    Panels: "Side panels", [plain(Key::H)], "Hide the side panels to give the viewport their room, or bring them back";
    ResetLayout: "Reset layout", [], "Put the panels back as they were at first";
    ZoomIn: "Larger interface", [control(Key::Plus), control(Key::Equals)], "Make text and controls larger";
    ZoomOut: "Smaller interface", [control(Key::Minus)], "Make text and controls smaller";
    ZoomReset: "Normal interface size", [control(Key::Num0)], "Put text and controls back to their normal size";
    Help: "Keys and mouse", [plain(Key::F1)], "List every shortcut";
    About: "About Limber", [], "The version and the licence";
}

pub fn shortcut_text(ctx: &Context, keys: &KeyboardShortcut) -> String {
    super::keyboard::spelled(ctx, &keys.format(&ModifierNames::NAMES, false))
}

impl Command {
    /// The commands whose keys were pressed on this frame.
    pub fn pressed(ctx: &Context) -> Vec<Self> {
        let typing = ctx.text_edit_focused();
        // A text field has its own use for letters, undo and select-all.
        let left_to_text = |command: Self, keys: &KeyboardShortcut| {
            typing && (matches!(command, Self::Undo | Self::Redo | Self::SelectAll) || !keys.modifiers.command)
        };
        let command_of = |event: &Event| {
            let Event::Key { key, modifiers, pressed: true, .. } = *event else { return None };
            // Many layouts need Shift for a plus.
            let modifiers = Modifiers { shift: modifiers.shift && key != Key::Plus, ..modifiers };
            Self::ALL.iter().copied().find(|&command| {
                let mut shortcuts = command.describe().keys.iter().filter(|keys| !left_to_text(command, keys));
                shortcuts.any(|keys| keys.logical_key == key && modifiers.matches_exact(keys.modifiers))
            })
        };
        let mut pressed = Vec::new();
        // Taken out, so that Ctrl+E does not also choose the viewport's E tool.
        ctx.input_mut(|input| {
            input.events.retain(|event| command_of(event).map(|command| pressed.push(command)).is_none())
        });
        pressed
    }

    pub fn keys_text(self, ctx: &Context) -> Option<String> {
        self.describe().keys.first().map(|keys| shortcut_text(ctx, keys))
    }

    /// The tooltip with the keys, for a button outside the menus.
    pub fn tip_with_keys(self, ctx: &Context) -> String {
        let tip = self.describe().tip;
        self.keys_text(ctx).map_or_else(|| tip.to_owned(), |keys| format!("{tip} ({keys})"))
    }
}
