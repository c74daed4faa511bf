//! What a URI may and may not lead to.

use std::fs;
use std::path::{Path, PathBuf};

use limber_rig::files::load;

use crate::model::Model;
use crate::real_files::open;

/// Writes `character/a.gltf`, whose buffer is at `uri`.
fn character(root: &Path, uri: &str) -> PathBuf {
    fs::create_dir_all(root.join("character")).unwrap();
    let path = root.join("character/a.gltf");
    fs::write(&path, Model::skinned_triangle().to_gltf(uri)).unwrap();
    path
}

fn error_of(path: &Path) -> String {
    load(path, |_| {}).unwrap_err().to_string()
}

#[test]
fn a_side_file_is_found_however_its_name_is_written() {
    for (uri, file) in [
        ("my%20d%C3%A4ta.bin", "character/my däta.bin"),
        ("データ 1.bin", "character/データ 1.bin"),
        ("100%25.bin", "character/100%25.bin"),
        ("parts\\a.bin", "character/parts/a.bin"),
        ("../shared/a.bin", "shared/a.bin"),
        ("A.BIN", "character/a.bin"),
        ("C:\\Users\\artist\\a.bin", "character/a.bin"),
        ("file:///home/artist/a.bin", "character/a.bin"),
    ] {
        let root = tempfile::tempdir().unwrap();
        let file = root.path().join(file);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, Model::skinned_triangle().binary).unwrap();
        let side_files = open(&character(root.path(), uri)).side_files;
        assert_eq!(side_files[0].canonicalize().unwrap(), file.canonicalize().unwrap(), "{uri}");
    }
}

#[test]
fn a_missing_or_short_buffer_is_named() {
    let root = tempfile::tempdir().unwrap();
    let path = character(root.path(), "body.bin");
    assert!(error_of(&path).contains("needs the file \"body.bin\", but there is no such file"));
    fs::write(path.with_file_name("body.bin"), [0; 10]).unwrap();
    assert!(error_of(&path).contains("(\"body.bin\") has 10 of its"));
}

#[test]
fn a_uri_causes_no_network_request() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let (address, root) = (server.local_addr().unwrap(), tempfile::tempdir().unwrap());
    for uri in [format!("http://{address}/a.bin"), format!("//{address}/a.bin"), format!("\\\\{address}\\a.bin")] {
        assert!(error_of(&character(root.path(), &uri)).contains("never uses the network"), "{uri}");
        let path = root.path().join("textured.glb");
        let model = Model::skinned_triangle().with(|model| model.texture(serde_json::json!({"uri": uri})));
        fs::write(&path, model.to_glb()).unwrap();
        assert!(open(&path).rig.warnings[0].contains("never uses the network"));
    }
    assert_eq!(server.accept().unwrap_err().kind(), std::io::ErrorKind::WouldBlock);
}

#[test]
fn a_private_file_outside_the_folder_is_not_read() {
    let root = tempfile::tempdir().unwrap();
    let private = root.path().join("notes.txt");
    fs::write(&private, Model::skinned_triangle().binary).unwrap();
    assert!(error_of(&character(root.path(), "../notes.txt")).contains("outside the character's folder"));
    assert!(error_of(&character(root.path(), "%2E%2E/notes.txt")).contains("outside the character's folder"));
    assert!(error_of(&character(root.path(), private.to_str().unwrap())).contains("no such file"));
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_and_not_waited_for() {
    let root = tempfile::tempdir().unwrap();
    let path = character(root.path(), "pipe.bin");
    let pipe = path.with_file_name("pipe.bin");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    assert!(error_of(&path).contains("a device or a pipe") && error_of(&pipe).contains("a device or a pipe"));
}

#[test]
fn other_formats_get_a_line_on_how_to_export() {
    let root = tempfile::tempdir().unwrap();
    for (name, content, advice) in [
        ("a.FBX", "anything", "does not start as an FBX file does"),
        ("renamed.glb", "BLENDER-v300", "File > Export > glTF 2.0"),
        ("a.blend", "(compressed)", "File > Export > glTF 2.0"),
        ("a.ma", "//Maya ASCII 2024 scene", "FBX export"),
        ("a.glb", "version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("a.gltf", r#"{"asset": {"version": "1.0"}, "nodes": {}}"#, "glTF 1"),
        ("a.json", r#"{"format": "limber-preset"}"#, "no glTF \"asset\""),
        ("empty.glb", "", "it is empty"),
    ] {
        fs::write(root.path().join(name), content).unwrap();
        let error = error_of(&root.path().join(name));
        assert!(error.contains(name) && error.contains(advice), "{error}");
    }
    assert!(error_of(root.path()).contains("a folder") && error_of(&root.path().join("x")).contains("no such file"));
}
