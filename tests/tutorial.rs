//! The pages that show htdpc at work are followed as a reader would follow them.
//!
//! | A block marked | Is |
//! |---|---|
//! | `racket file=NAME` | Saved under that name |
//! | `diff` | Applied to the last file that was saved |
//! | `console` | Run, a `$` line at a time, and compared with what it prints |

use std::fs;

use crate::support::{Folder, can_build, finish, path_with_htdpc, repository};

/// Returns how many commands it ran.
fn follow(page: &str) -> usize {
    let page = fs::read_to_string(repository(page)).unwrap();
    let (folder, mut file, mut commands) = (Folder::empty(), "", 0);
    for block in page.split("```").skip(1).step_by(2) {
        let (mark, text) = block.split_once('\n').unwrap();
        if let Some(name) = mark.strip_prefix("racket file=") {
            folder.write(name, text);
            file = name;
        } else if mark == "diff" {
            let side =
                |sign| text.lines().filter_map(|it| it.strip_prefix(sign)).collect::<Vec<_>>();
            let (old, new) = (side('-').join("\n"), side('+').join("\n"));
            assert_eq!(folder.read(file).matches(&old).count(), 1, "{old}");
            folder.write(file, folder.read(file).replace(&old, &new));
        } else if mark == "console" && (can_build() || !text.contains("htdpc build")) {
            let typed = Vec::from_iter(text.lines().filter_map(|line| line.strip_prefix("$ ")));
            let shown = typed.iter().map(|line| format!("$ {line}\n{}", run(&folder, line)));
            assert_eq!(String::from_iter(shown), text);
            commands += typed.len();
        }
    }
    commands
}

/// What a line of the shell prints, on both streams, without any blank lines at its end.
fn run(folder: &Folder, line: &str) -> String {
    let mut shell = folder.command("sh");
    shell.env("PATH", path_with_htdpc()).env_remove("COLUMNS");
    let printed = finish(shell.args(["-c", &format!("exec 2>&1; {line}")]), "").stdout;
    printed.trim_end().lines().map(|line| format!("{line}\n")).collect()
}

#[test]
fn the_tutorial_prints_what_it_shows() {
    assert!(follow("docs/tutorial.md") >= 7);
}

#[test]
fn the_readme_prints_what_it_shows() {
    assert!(follow("README.md") >= 2);
}
