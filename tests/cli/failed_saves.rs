//! A save that fails leaves the old file whole, and nothing beside it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::Workspace;

const PROGRAM: &str = env!("CARGO_BIN_EXE_limber");
const SAVES: [(&[&str], &str); 3] = [
    (&["solve", "--scene", "far-reach", "--out"], "out/old.glb"),
    (&["inspect", "--export-definition"], "out/old.json"),
    (&["inspect", "--export-definition"], "out/old.xml"),
];

fn with_old_files() -> Workspace {
    let workspace = Workspace::new();
    for (_, file) in SAVES {
        workspace.write(file, "old");
    }
    workspace
}

fn assert_saves_fail(workspace: &Workspace, program: impl Fn() -> Command, advice: &str) {
    for (args, file) in SAVES {
        let output = program().args(args).arg(file).current_dir(workspace.path("")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(file) && message.contains(advice), "{output:?}");
        assert_eq!(fs::read(workspace.path(file)).unwrap(), b"old");
    }
    assert_eq!(fs::read_dir(workspace.path("out")).unwrap().count(), SAVES.len());
}

/// A limit on the size of files stands in for a disk that fills up.
#[test]
fn a_write_that_stops_half_way_leaves_the_old_file() {
    let limited = || {
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"trap '' XFSZ; ulimit -f 1; exec "$0" "$@""#, PROGRAM]);
        shell
    };
    assert_saves_fail(&with_old_files(), limited, "Nothing was overwritten");
}

#[test]
fn a_full_disk_is_named_with_what_to_do() {
    Workspace::new().run(&["solve", "--scene", "far-reach", "--out", "/dev/full"]).assert_fails(1, "free some space");
}

#[test]
fn a_read_only_folder_leaves_the_old_file() {
    const NOBODY: u32 = 65534;
    let workspace = with_old_files();
    let set_mode = |name, mode| fs::set_permissions(workspace.path(name), Permissions::from_mode(mode)).unwrap();
    // Permissions do not bind root, so there a copy of the program runs as another user.
    let is_root = fs::metadata(workspace.path("")).unwrap().uid() == 0;
    if is_root {
        // Copied by another process: a file that this one held open for writing could not be run.
        assert!(Command::new("cp").arg(PROGRAM).arg(workspace.path("limber")).status().unwrap().success());
        set_mode("limber", 0o755);
        set_mode("", 0o755);
    }
    let program = || {
        let mut command = Command::new(if is_root { workspace.path("limber") } else { PROGRAM.into() });
        if is_root {
            command.uid(NOBODY);
        }
        command
    };
    set_mode("out", 0o555);
    assert_saves_fail(&workspace, program, "make the file and its folder writable");
    set_mode("out", 0o755);
}
