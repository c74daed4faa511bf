use crate::Workspace;

#[test]
fn bad_usage_has_status_2() {
    let workspace = Workspace::new();
    let cases: [(&[&str], &str); 9] = [
        (&["solve"], "--scene"),
        (&["solve", "--scene", "a", "--scenes", "b"], "cannot be used with"),
        (&["solve", "--scenes", "b", "--out", "c.glb"], "cannot be used with"),
        (&["solve", "--scene", "a", "--set", "limbs.softness"], "KEY=VALUE"),
        (&["bake", "c.glb", "--scene", "a"], "--out"),
        (&["bake", "--scene", "a", "--out", "b", "--fps", "0"], "from 1 to 1000"),
        (&["bench"], "--scenes"),
        (&["--frobnicate"], "--frobnicate"),
        (&["inspct"], "Did you mean 'inspect'?"),
    ];
    for (args, message) in cases {
        workspace.run(args).assert_fails(2, message);
    }
}

#[test]
fn bad_input_has_status_1_and_names_the_file() {
    let workspace = Workspace::new();
    workspace.write("s.json", "{}").write("junk.glb", "junk").write("cut.json", "{\n\"steps\": [");
    let cases: [(&[&str], &str); 8] = [
        (&["inspect", "gone.glb", "--json"], "gone.glb"),
        (&["inspect", "junk.glb"], "junk.glb"),
        (&["inspect", "--definition", "cut.json"], "cut.json, line 2"),
        (&["solve", "--scene", "gone.json"], "gone.json"),
        (&["solve", "--scene", "cut.json", "--json"], "cut.json, line 2"),
        (&["solve", "--scene", "s.json", "--preset", "cut.json"], "cut.json, line 2"),
        (&["solve", "--scene", "s.json", "--json", "--out", "no/folder.glb"], "folder.glb"),
        (&["solve", "--scenes", "gone.jsonl"], "gone.jsonl"),
    ];
    for (args, message) in cases {
        workspace.run(args).assert_fails(1, message);
    }
}

#[test]
fn help_names_every_command() {
    let help = Workspace::new().run(&["--help"]);
    assert_eq!(help.status, 0);
    for word in ["inspect", "solve", "bake", "bench", "--screenshot", "--definition"] {
        assert!(help.stdout.contains(word), "{word}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_window_names_the_commands_that_need_none() {
    let workspace = Workspace::new();
    for args in [&[][..], &["--screenshot", "out.png"]] {
        workspace.run(args).assert_fails(1, "inspect");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let workspace = Workspace::new();
    workspace.write("many.jsonl", "{}\n".repeat(50));
    for args in [&["solve", "--scenes", "many.jsonl"][..], &["inspect"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = workspace.command(args).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn a_pattern_is_expanded_where_no_shell_has_done_it() {
    let workspace = Workspace::new();
    std::fs::create_dir(workspace.path("cast [old]")).unwrap();
    ["b.glb", "a.glb", "c.txt"]
        .into_iter()
        .for_each(|name| _ = workspace.write(&format!("cast [old]/{name}"), "no character"));
    let files = |pattern| {
        let checked: serde_json::Value =
            serde_json::from_str(&workspace.run(&["check", pattern, "--json"]).stdout).unwrap();
        Vec::from_iter(
            checked["characters"].as_array().unwrap().iter().map(|it| it["file"].as_str().unwrap().replace('\\', "/")),
        )
    };
    assert_eq!(files("cast [old]/*.glb"), ["cast [old]/a.glb", "cast [old]/b.glb"]);
    assert_eq!(files("cast [old]/*.vrm"), ["cast [old]/*.vrm"]);
}
