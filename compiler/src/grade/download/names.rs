//! Reading the names in a download. Nothing here touches a file.

use std::path::{Component, Path};

/// How a course system arranges a class's download.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Files named like `lovelaceada_LATE_1815_90210_lists-1.rkt`.
    Canvas,
    /// Folders or files whose names begin like `Ada Lovelace_1815_assignsubmission_file`.
    Moodle,
    /// A folder, a zip file or a source file for each student, with the student's name.
    Folders,
}

/// What a path in a download says.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Claim<'a> {
    pub student: &'a str,
    /// Tells namesakes apart.
    pub id: &'a str,
    pub late: bool,
    /// A later upload has a greater one.
    pub version: u64,
    /// The path among the student's files. It is empty for their folder itself.
    pub parts: Vec<&'a str>,
}

const DEEPEST: usize = 16;
const LONGEST_NAME: usize = 255;

/// The names along a path. Some Windows programs write backslashes in archives.
pub fn parts(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect()
}

/// Whether a file with this path stays inside its folder, and can be made there.
pub fn is_safe(parts: &[&str]) -> bool {
    let is_plain = |part: &&str| {
        !matches!(*part, "" | "." | "..")
            && part.len() <= LONGEST_NAME
            && !part.contains(['\0', '/'])
            // On Windows, `C:name` is on a drive of its own.
            && matches!(Path::new(part).components().next(), Some(Component::Normal(_)))
    };
    (1..=DEEPEST).contains(&parts.len()) && parts.iter().all(is_plain)
}

/// Whether an operating system, DrRacket or a tool added this file or folder.
pub fn is_clutter(name: &str) -> bool {
    const NAMES: [&str; 4] = ["__macosx", "thumbs.db", "desktop.ini", "icon\r"];
    const ENDINGS: [&str; 5] = ["~", ".bak", "#", ".zo", ".dep"];
    let name = name.to_lowercase();
    name.starts_with('.') && name != ".."
        || NAMES.contains(&&*name)
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}

impl Layout {
    /// Whose a path is, if it is anyone's. Folders may surround what Canvas or Moodle made.
    pub(super) fn claim<'a>(self, parts: &[&'a str]) -> Option<Claim<'a>> {
        let parse = match self {
            Layout::Canvas => canvas,
            Layout::Moodle => moodle,
            Layout::Folders => {
                let (&student, rest) = parts.split_first().filter(|(first, _)| **first != "..")?;
                return Some(Claim { student, parts: rest.to_vec(), ..Claim::default() });
            }
        };
        // Canvas makes no folders, and a date in the name of one around its files looks like ids.
        let first = if self == Layout::Canvas { parts.len().saturating_sub(1) } else { 0 };
        let mut order = (first..parts.len()).chain(0..first);
        let (at, mut claim) = order.find_map(|at| Some((at, parse(parts[at])?)))?;
        claim.parts.retain(|part| !matches!(*part, "" | "."));
        claim.parts.extend(&parts[at + 1..]);
        Some(claim)
    }
}

/// `NAME[_LATE]_USER_FILE_original`, or `NAME[_LATE]_USER_text.html` for what was typed in.
fn canvas(name: &str) -> Option<Claim<'_>> {
    let (student, id, rest) = name.match_indices('_').find_map(|(at, _)| {
        let (id, rest) = name[at + 1..].split_once('_')?;
        (at > 0 && is_number(id)).then_some((&name[..at], id, rest))
    })?;
    let on_time = ["_LATE", "_late"].iter().find_map(|mark| student.strip_suffix(mark));
    let (version, file) = match rest.split_once('_') {
        Some((upload, file)) if is_number(upload) => (upload.parse().unwrap_or(u64::MAX), file),
        _ => (0, Some(rest).filter(|rest| rest.ends_with(".html"))?),
    };
    let (student, late) = (on_time.unwrap_or(student), on_time.is_some());
    Some(Claim { student, id, late, version, parts: vec![file] })
}

/// `NAME_ID_assignsubmission_KIND`, and then `_original` unless it is a folder.
fn moodle(name: &str) -> Option<Claim<'_>> {
    let (owner, rest) = name.split_once("_assignsubmission_")?;
    let (student, id) = owner.rsplit_once('_').filter(|it| is_number(it.1)).unwrap_or((owner, ""));
    let file = rest.split_once('_').map_or("", |(_, file)| file);
    Some(Claim { student, id, parts: vec![file], ..Claim::default() })
}

/// The name that a file had before Canvas added `-2` or a UUID to tell it from an earlier upload.
pub fn before_resubmission(name: &str) -> Option<String> {
    const UUID: usize = "-00000000-0000-0000-0000-000000000000".len();
    let (stem, extension) = name.rfind('.').map_or((name, ""), |dot| name.split_at(dot));
    let is_uuid = |tail: &str| {
        let groups =
            tail.split('-').map(|it| it.bytes().all(|b| b.is_ascii_hexdigit()).then_some(it.len()));
        groups.eq([0, 8, 4, 4, 4, 12].map(Some))
    };
    let split = stem.len().checked_sub(UUID).and_then(|at| stem.split_at_checked(at));
    let bare = split.filter(|(_, tail)| is_uuid(tail)).map_or(stem, |(front, _)| front);
    let counted = bare.rsplit_once('-').filter(|(_, count)| is_number(count) && count.len() <= 2);
    let own = counted.map_or(bare, |(front, _)| front);
    // A name that begins with a dot could lose enough to become `..`.
    let is_plain = !own.is_empty() && !own.starts_with('.') && !name.contains('/');
    (own != stem && is_plain).then(|| format!("{own}{extension}"))
}

/// What a person would take a file's name for: `HW - Copy (2).rkt.txt` is `hw.rkt`.
pub fn tidy(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let name = name.strip_suffix(".txt").filter(|rest| rest.contains('.')).unwrap_or(&name);
    let (mut stem, extension) = name.rfind('.').map_or((name, ""), |dot| name.split_at(dot));
    stem = stem.strip_prefix("copy of ").unwrap_or(stem);
    // A mark may also follow the extension, and the extension may be typed twice.
    let extension = without_copy_mark(extension).unwrap_or(extension);
    let doubled = |stem| str::strip_suffix(stem, extension).filter(|_| !extension.is_empty());
    while let Some(shorter) = without_copy_mark(stem).or_else(|| doubled(stem)) {
        stem = shorter;
    }
    format!("{stem}{extension}")
}

fn without_copy_mark(stem: &str) -> Option<&str> {
    let bracketed = stem.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let numbered = bracketed.or_else(|| stem.rsplit_once(' ').filter(|it| it.0.ends_with(" copy")));
    let front = numbered.filter(|(_, number)| is_number(number)).map(|(front, _)| front);
    let front = front.or_else(|| {
        [" - copy", " copy", "_copy", "-copy"].iter().find_map(|it| stem.strip_suffix(it))
    });
    front.map(str::trim_end).filter(|front| !front.is_empty())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_names_its_student_and_file() {
        let read = |layout: Layout, path| {
            let Claim { student, id, late, parts, .. } = layout.claim(&parts(path))?;
            Some(format!("{student}|{id}|{late}|{}", parts.join("/")))
        };
        for (layout, path, expected) in [
            (Layout::Canvas, "ada_12_34_hw_1_2.rkt", Some("ada|12|false|hw_1_2.rkt")),
            (Layout::Canvas, "all/de_la_o_LATE_12_34_a.zip", Some("de_la_o|12|true|a.zip")),
            (Layout::Canvas, "ada_late_12_text.html", Some("ada|12|true|text.html")),
            (Layout::Canvas, "hw_1_download/ada_12_34_a.rkt", Some("ada|12|false|a.rkt")),
            (Layout::Canvas, "grades.csv", None),
            (
                Layout::Moodle,
                "Zoë A_7_assignsubmission_file_/a/b.rkt",
                Some("Zoë A|7|false|a/b.rkt"),
            ),
            (Layout::Moodle, "Zoë A_7_assignsubmission_file\\b.rkt", Some("Zoë A|7|false|b.rkt")),
            (Layout::Moodle, "Zoë_7_assignsubmission_file_b_c.rkt", Some("Zoë|7|false|b_c.rkt")),
            (Layout::Folders, "ada/../ben/a.rkt", Some("ada||false|../ben/a.rkt")),
        ] {
            assert_eq!(read(layout, path).as_deref(), expected, "{path}");
        }
    }

    #[test]
    fn marks_are_taken_off_names() {
        for name in [
            "HW.rkt",
            "hw (1).rkt",
            "hw - Copy (2).rkt",
            "hw copy 2.rkt.txt",
            "hw.rkt.rkt",
            "Copy of hw.rkt",
            "hw.rkt (1)",
        ] {
            assert_eq!(tidy(name), "hw.rkt", "{name}");
        }
        assert_eq!(["hw 2.rkt", "hw.txt"].map(tidy), ["hw 2.rkt", "hw.txt"]);
        let names =
            ["a-1-2.rkt", "a-3f2a9c10-0b1c-4d2e-8f3a-123456789012.rkt", "a-2024.rkt", "-1.rkt"];
        let own = [Some("a-1.rkt".to_owned()), Some("a.rkt".to_owned()), None, None];
        assert_eq!(names.map(before_resubmission), own);
    }
}
