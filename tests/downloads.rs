//! `htdpc grade --layout`: a class goes in whole.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::path::EntryPath;
use rawzip::{CompressionMethod, ZipArchiveWriter};
use serde_json::{Value as Json, json};

use crate::support::{Finished, Folder, repository};

type Files = Vec<(String, Vec<u8>)>;

const SUITE: &str =
    "#lang htdp/bsl\n(check-expect (f 1) 1) (check-expect (f 2) 2) (check-expect (f 3) 3)";
const USES_HELPER: &str = "#lang htdp/bsl\n(require \"helper.rkt\") (define (f n) (g n))";
const HELPER: &str = "#lang racket/base\n(provide g) (define (g n) n)";

/// A submission that earns so many points.
fn worth(points: usize) -> String {
    format!("#lang htdp/bsl\n(define (f n) (min n {points}))")
}

fn file(path: impl Into<String>, contents: impl AsRef<[u8]>) -> (String, Vec<u8>) {
    (path.into(), contents.as_ref().to_vec())
}

fn zip(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (path, contents) in files {
        let entry = archive.new_file(EntryPath::verbatim(path.as_bytes()));
        let (mut entry, config) =
            entry.compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::fast()));
        writer.write_all(contents).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

fn grade(folder: &Folder, layout: &str, path: &str, options: &[&str]) -> Finished {
    let usual = ["grade", "--suite", "suite.rkt", "--name", "hw.rkt", "--engine", "interpreter"];
    folder.htdpc(&[&usual, &["--layout", layout, path][..], options].concat())
}

/// The records of a download, which must be the same for a folder and for a zip file.
#[track_caller]
fn records(layout: &str, files: &[(String, Vec<u8>)]) -> Vec<Json> {
    let folder = Folder::empty().with("suite.rkt", SUITE).with("class.zip", zip(files));
    files.iter().for_each(|(path, contents)| folder.write(&format!("class/{path}"), contents));
    let [loose, packed] = ["class", "class.zip"]
        .map(|path| grade(&folder, layout, path, &["--format", "json"]).exits(0));
    assert_eq!(loose.stdout, packed.stdout.replace("class.zip/", "class/"));
    loose.records()
}

fn scores(records: &[Json]) -> Vec<(&str, f64)> {
    records
        .iter()
        .map(|it| (it["student"].as_str().unwrap(), it["score"].as_f64().unwrap()))
        .collect()
}

#[test]
fn canvas_names_are_undone_so_that_helpers_are_found() {
    let records = records(
        "canvas",
        &[
            file("ada_11_501_hw-2.rkt", USES_HELPER),
            file("ada_11_502_helper-1.rkt", HELPER),
            file("ben_LATE_12_503_hw.rkt", worth(1)),
            file("ben_LATE_12_999_hw-1.rkt", worth(2)),
            file("cy_13_504_hw.rkt", worth(1)),
            file("cy_14_505_hw.rkt", worth(2)),
            file("dee_15_text.html", "<p>"),
            file("__MACOSX/._eve_16_506_hw.rkt", "\0"),
        ],
    );
    assert_eq!(
        scores(&records),
        [("ada", 3.0), ("ben", 2.0), ("cy_13", 1.0), ("cy_14", 2.0), ("dee", 0.0)]
    );
    assert_eq!([&records[0]["late"], &records[1]["late"]], [false, true]);
    assert_eq!(records[0]["file"], "class/ada/hw.rkt");
}

#[test]
fn moodle_comes_in_folders_or_flat() {
    let own = zip(&[
        file("a/hw.rkt", USES_HELPER),
        file("a/Helper.rkt", HELPER),
        file("__MACOSX/a/._hw.rkt", ""),
    ]);
    let records = records(
        "moodle",
        &[
            file("Zoë Å_7_assignsubmission_file_/work.zip", own),
            file("Ben B_8_assignsubmission_file_hw.rkt", worth(2)),
            file("Ben B_8_assignsubmission_onlinetext_/onlinetext.html", ""),
        ],
    );
    assert_eq!(scores(&records), [("Ben B", 2.0), ("Zoë Å", 3.0)]);
    assert_eq!(records[1]["notes"], json!(["graded work.zip/a/hw.rkt"]));
}

#[test]
fn a_misnamed_file_is_graded_and_a_missing_one_is_explained() {
    let records = records(
        "folders",
        &[
            file("a/HW.rkt", worth(3)),
            file("b/hw (1).rkt", worth(2)),
            file("c/hw.rkt.txt", worth(1)),
            file("d/hw.pdf", "%PDF"),
            file("e/mine.rkt", USES_HELPER),
            file("e/helper.rkt", HELPER),
            file("f/one.rkt", worth(1)),
            file("f/two.rkt", worth(2)),
            file("g/hw.rkt", worth(1)),
            file("g/old/hw.rkt", worth(2)),
            file("h/.DS_Store", ""),
            file("i.zip", zip(&[file("hw.rkt", worth(2))])),
        ],
    );
    let points = Vec::from_iter(scores(&records).into_iter().map(|it| it.1));
    assert_eq!(points, [3.0, 2.0, 1.0, 0.0, 3.0, 0.0, 1.0, 0.0, 2.0]);
    assert_eq!(records[0]["notes"], json!(["graded HW.rkt"]));
    assert_eq!(records[6]["notes"], json!(["graded hw.rkt, and not old/hw.rkt"]));
    assert_eq!(
        [3, 5].map(|at| &records[at]["error"]["message"]),
        [
            "there is no hw.rkt or other program among the files: hw.pdf",
            "it is ambiguous which file to grade: one.rkt, two.rkt"
        ]
    );
}

#[test]
fn without_a_layout_whatever_is_passed_over_is_named() {
    let folder = Folder::empty().with("suite.rkt", SUITE);
    for path in ["a/hw.rkt", "a/helper.rkt", "b/HW.rkt", "c/hw.pdf", "d/.DS_Store"] {
        folder.write(&format!("class/{path}"), worth(3));
    }
    let said = folder
        .htdpc(&["grade", "--suite", "suite.rkt", "--name", "hw.rkt", "class"])
        .exits(0)
        .stderr;
    let named =
        said.lines().filter_map(|line| line.strip_prefix("note: passed over ")?.split(':').next());
    assert_eq!(Vec::from_iter(named), ["class/b/HW.rkt", "class/c/hw.pdf", "class/d"]);
}

#[test]
fn no_student_reads_anothers_files() {
    let requires = "#lang htdp/bsl\n(require \"../a/helper.rkt\") (define (f n) (g n))";
    let reads = "#lang htdp/bsl\n(require 2htdp/batch-io) (read-file \"../../0/files/helper.rkt\") (define (f n) n)";
    let files = [
        file("a/hw.rkt", USES_HELPER),
        file("a/helper.rkt", HELPER),
        file("b/hw.rkt", requires),
        file("c/hw.rkt", reads),
    ];
    assert_eq!(scores(&records("folders", &files)), [("a", 3.0), ("b", 0.0), ("c", 0.0)]);
}

#[test]
fn archives_are_bounded_and_stay_in_their_folders() {
    let work = file("hw.rkt", worth(3));
    let nested = (0..3).fold(zip(&[]), |inner, _| zip(&[file("in.zip", inner)]));
    let many: Files =
        (0..1100).map(|n| file(format!("{n}.txt"), "")).chain([work.clone()]).collect();
    let class = zip(&[
        file("a/a.zip", zip(&[work.clone(), file("../../../../escaped", "")])),
        file("b/../a/hw.rkt", worth(1)),
        file("c/c.zip", zip(&[file("zeros", vec![0; 33 << 20]), work.clone()])),
        file("d/d.zip", nested),
        file("e/e.zip", zip(&many)),
        file("f/f.zip", "not a zip file"),
    ]);
    let folder = Folder::empty()
        .with("suite.rkt", SUITE)
        .with("class.zip", &class)
        .with("half.zip", &class[..class.len() / 2]);
    let records = grade(&folder, "folders", "class.zip", &["--format", "json"]).exits(0).records();
    assert_eq!(
        scores(&records),
        [("a", 3.0), ("b", 0.0), ("c", 3.0), ("d", 0.0), ("e", 3.0), ("f", 0.0)]
    );
    let reasons = [
        "leaves the folder",
        "leaves the folder",
        "too large",
        "too many zip",
        "too many files",
        "not a whole zip",
    ];
    for (record, reason) in records.iter().zip(reasons) {
        assert!(record["notes"].to_string().contains(reason), "{}", record["notes"]);
    }
    assert!(grade(&folder, "folders", "half.zip", &[]).exits(2).stderr.contains("not a whole zip"));
}

#[test]
fn excel_gets_a_byte_order_mark_and_a_row_for_each_student() {
    let folder = Folder::empty().with("suite.rkt", SUITE).with("class/Zoë/hw.rkt", worth(2));
    let [plain, marked] = ["csv", "excel"]
        .map(|it| grade(&folder, "folders", "class", &["--format", it]).exits(0).stdout);
    assert_eq!(marked, format!("\u{feff}{plain}"));
    assert!(
        plain.starts_with("student,late,notes,file,")
            && plain.contains("\nZoë,false,,class/Zoë/hw.rkt,bsl,failed,2,3,"),
        "{plain}"
    );
}

#[test]
fn the_manual_shows_the_example_download() {
    let options = "grade --suite suite.rkt --layout canvas --name lists.rkt --format csv canvas";
    let mut command = Folder::empty().command(crate::support::HTDPC);
    command.current_dir(repository("examples/grading")).args(options.split(' '));
    let text = crate::support::finish(&mut command, "").exits(0).stdout;
    let page = std::fs::read_to_string(repository("docs/grading.md")).unwrap();
    assert!(page.contains(&text.replace('\r', "")), "docs/grading.md should show:\n{text}");
}

/// One student's files, named and packed as students do, around a program with the helper it needs.
fn untidy_files(random: &mut fastrand::Rng, program: &str) -> Files {
    let names = ["hw.rkt", "HW.RKT", "hw (2).rkt", "hw.rkt.txt", "hw - Copy.rkt", "my wörk_1.rkt"];
    let helper = random.choice(["helper.rkt", "Helper.rkt", "helper (1).rkt"]).unwrap();
    let mut files = vec![file(random.choice(names).unwrap(), program)];
    files.extend(program.contains("helper").then(|| file(helper, HELPER)));
    let extras = ["essay.pdf", ".DS_Store", "Thumbs.db", "hw.rkt~", "hw.bak"];
    files.extend(extras.into_iter().filter(|_| random.bool()).map(|name| file(name, worth(0))));
    for _ in 0..random.usize(0..=2) {
        let folder = random.choice(["", "hw 1/", "a\\b\\", "./"]).unwrap();
        files.iter_mut().for_each(|(path, _)| path.insert_str(0, folder));
        random.shuffle(&mut files);
        files = vec![file(random.choice(["hw.zip", "Archive.ZIP"]).unwrap(), zip(&files))];
    }
    files
}

#[test]
fn students_in_equal_rows_out_each_with_the_score_of_their_file_alone() {
    let programs =
        [worth(0), worth(1), worth(2), USES_HELPER.to_owned(), "#lang htdp/bsl\n(".to_owned()];
    let alone = programs.each_ref().map(|program| {
        let folder = Folder::with_main(program).with("helper.rkt", HELPER).with("suite.rkt", SUITE);
        let finished =
            folder.htdpc(&["grade", "--suite", "suite.rkt", "--format", "json", "main.rkt"]);
        finished.exits(0).record()["score"].as_f64().unwrap()
    });
    for seed in 0..6 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let layout = ["canvas", "moodle", "folders"][seed as usize % 3];
        let (mut files, mut expected) = (Files::new(), Vec::new());
        for id in 100..random.usize(105..115) {
            let name = random.choice(["o'neil", "de_la_o", "Zoë", "李", "a.b c", "=x"]).unwrap();
            let (student, choice) = (format!("{name}{id}"), random.usize(..programs.len()));
            let late = random.choice(["", "_LATE"]).unwrap();
            for (mut path, contents) in untidy_files(random, &programs[choice]) {
                if layout == "canvas"
                    && path.matches('.').count() == 1
                    && !path.starts_with(['.', 'T'])
                    && random.bool()
                {
                    path = path.replace('.', "-1.");
                }
                files.push((
                    match layout {
                        "canvas" => format!("{student}{late}_{id}_{}_{path}", random.u16(..)),
                        "moodle" => format!("{student}_{id}_assignsubmission_file_/{path}"),
                        _ => format!("{student}/{path}"),
                    },
                    contents,
                ));
            }
            expected.push((student, alone[choice]));
        }
        random.shuffle(&mut files);
        expected.sort_by(|a, b| a.0.cmp(&b.0));
        let records = records(layout, &files);
        let expected = Vec::from_iter(expected.iter().map(|(name, score)| (&**name, *score)));
        assert_eq!(scores(&records), expected, "seed {seed}");
    }
}
