//! Pictures: how they look, how they reach the user, and what happens to huge ones.

use std::fs;

use crate::support::{Finished, Folder, HTDPC, finish, repository};

fn program(body: &str) -> Folder {
    Folder::with_main(format!("#lang htdp/isl+\n(require 2htdp/image)\n{body}\n"))
}

fn run(folder: &Folder) -> Finished {
    folder.on_both_engines(&["run", "main.rkt"])
}

/// The width and height in a PNG file's header.
fn png_size(folder: &Folder, name: &str) -> [u32; 2] {
    let file = fs::read(folder.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"));
    [16, 20].map(|at| u32::from_be_bytes(file[at..at + 4].try_into().unwrap()))
}

#[test]
fn the_gallery_matches_its_snapshot() {
    let mut command = Folder::empty().command(HTDPC);
    command.current_dir(repository("tests/images")).env("HTDPC_FONT_PATH", "");
    finish(command.args(["run", "gallery.rkt"]), "").exits(0);
}

#[test]
fn printed_images_are_saved_in_order() {
    let folder = program(r#"(circle 5 "solid" "red") (list 1 (rectangle 7 3 "solid" "blue"))"#);
    let run = folder.htdpc(&["run", "--images", "out/new", "main.rkt"]).exits(0);
    assert_eq!(run.stdout, "#<image>\n(list 1 #<image>)\n");
    assert_eq!(png_size(&folder, "out/new/main-1.png"), [10, 10]);
    assert_eq!(png_size(&folder, "out/new/main-2.png"), [7, 3]);
}

#[test]
fn a_pipe_gets_no_terminal_codes() {
    let folder = program(r#"(circle 5 "solid" "red")"#);
    let mut command = folder.command(HTDPC);
    command.args(["run", "main.rkt"]).env("HTDPC_GRAPHICS", "kitty");
    assert_eq!(finish(&mut command, "").exits(0).stdout, "#<image>\n");
}

#[test]
fn a_failed_check_says_how_images_differ() {
    let folder = program(
        r#"(define RED (square 4 "solid" "red"))
           (check-expect RED (rectangle 4 5 "solid" "red"))
           (check-expect RED (center-pinhole RED))
           (check-expect (list RED) (list (place-image (square 2 "solid" "blue") 3 2 RED)))"#,
    );
    let report = run(&folder).exits(1).stderr;
    for sentence in [
        "the image is 4 by 4 pixels instead of 4 by 5",
        "the image has no pinhole instead of a pinhole at (2, 2)",
        "the images differ in 4 pixels, the first at (2, 1)",
        "--images DIR",
    ] {
        assert!(report.contains(sentence), "{report}");
    }
}

#[test]
fn a_failed_check_saves_three_pictures_under_the_programs_name() {
    let source = r#"#lang htdp/bsl
        (require 2htdp/image)
        (check-expect (square 4 "solid" "red") (rectangle 9 2 "solid" "red"))"#;
    let folder = Folder::empty().with("ann/box.rkt", source).with("bob/box.rkt", source);
    let report = folder.htdpc(&["test", "--images", "out", "ann", "bob"]).exits(1).stdout;
    for student in ["ann", "bob"] {
        for role in ["actual", "expected", "difference"] {
            let name = format!("out/{student}-box-line-3-{role}.png");
            assert_eq!(png_size(&folder, &name), [10, 5]);
            assert!(report.contains(&name), "{report}");
        }
    }
}

#[test]
fn a_huge_image_is_an_error_only_when_it_must_be_drawn() {
    let folder = program(
        r#"(define (huge color) (square 100000 "solid" color))
           (image-width (huge "red"))
           (equal? (huge "red") (huge 'red))
           (equal? (huge "red") (huge "blue"))"#,
    );
    let run = run(&folder).exits(1);
    assert_eq!(run.stdout, "100000\n#true\n");
    assert!(run.stderr.contains("100001 by 100001 pixels is too large to draw"), "{}", run.stderr);
}

#[test]
fn an_image_too_large_to_save_does_not_stop_the_program() {
    let folder = program(r#"(square 100000 "solid" "red") "after""#);
    let run = folder.htdpc(&["run", "--images", "out", "main.rkt"]).exits(0);
    assert_eq!(run.stdout, "#<image>\n\"after\"\n");
    assert!(run.stderr.contains("too large to draw"), "{}", run.stderr);
}

#[test]
fn a_figure_that_reaches_millions_of_pixels_away_keeps_its_slope() {
    let folder = program(
        r#"(define PAPER (square 20 "solid" "white"))
           (define (ray x) (scene+line PAPER 0 0 x (/ x 8) "red"))
           (define (slope x)
             (scene+polygon PAPER (list (make-posn x (/ x 8)) (make-posn 0 x) (make-posn 0 0))
                            "solid" "red"))
           (equal? (slope 5000000) (slope 800))
           (equal? (ray 5000000) (ray 800))"#,
    );
    assert_eq!(run(&folder).exits(0).stdout, "#true\n#true\n");
}

#[test]
fn an_image_of_negative_size_is_an_error_when_it_must_be_drawn() {
    for (call, complaint) in [
        ("(freeze N)", "an image of -90 by -90 pixels cannot be drawn"),
        ("(save-image N \"n.png\" 5)", "a non negative real number as fourth argument, given -90"),
        ("(run-movie 1 (list N))", "are -89 by -89"),
    ] {
        let folder = program(&format!(
            r#"(require 2htdp/universe)
               (define N (rotate 90 (crop 100 100 5 5 (circle 5 "solid" "red")))) {call}"#
        ));
        let report = run(&folder).exits(1).stderr;
        assert!(report.contains(complaint), "{report}");
    }
}

#[test]
fn a_drawing_without_end_meets_the_time_limit() {
    let folder = program(
        r#"(define (doubled n image) (if (zero? n) image (doubled (sub1 n) (overlay image image))))
           (check-expect (freeze (doubled 60 (square 2 "solid" "red"))) empty-image)"#,
    );
    let test = folder.htdpc(&["test", "--format", "json", "--check-timeout", "0.05", "main.rkt"]);
    assert_eq!(test.record()["checks"][0]["status"], "limit");
}

#[test]
fn an_image_that_grows_without_end_meets_the_memory_limit() {
    let folder = program(
        r#"(define (grow image) (grow (overlay (regular-polygon 5 200 "solid" "red") image)))
           (grow empty-image)"#,
    );
    let run = folder.htdpc(&["run", "--memory", "32", "main.rkt"]).exits(1);
    assert!(run.stderr.contains("ran out of memory"), "{}", run.stderr);
}

#[test]
fn bitmap_embeds_its_file_and_bitmap_file_does_not() {
    let folder = program(
        r#"(save-image (square 9 "solid" "red") "tile.png")
           (image-width (bitmap "tile.png"))
           (image-width (bitmap/file "tile.png"))"#,
    );
    fs::copy(repository("tests/images/gallery.png"), folder.path("tile.png")).unwrap();
    assert_eq!(folder.htdpc(&["run", "main.rkt"]).exits(0).stdout, "#true\n576\n9\n");
}

#[test]
fn a_file_that_is_no_picture_is_named() {
    let report = run(&program(r#"(bitmap "main.rkt")"#)).exits(1).stderr;
    assert!(report.contains("cannot read main.rkt: it is not a PNG, JPEG, GIF or BMP"), "{report}");
}

#[test]
fn svg_holds_shapes_crops_and_bitmaps() {
    let folder = program(
        r#"(save-svg-image
            (crop 0 0 6 2 (beside (rectangle 3 2 128 "red") (freeze (square 2 "solid" "blue"))))
            "out.svg")"#,
    );
    run(&folder).exits(0);
    let svg = folder.read("out.svg");
    for part in [
        r#"width="6" height="2""#,
        r#"<polygon points="0 0 6 0 6 2 0 2"/>"#,
        r##"<path d="M0 0L3 0L3 2L0 2L0 0Z" fill="#ff0000" fill-opacity="0.502"/>"##,
        r#"transform="matrix(1 0 0 1 3 0)" href="data:image/png;base64,"#,
    ] {
        assert!(svg.contains(part), "{svg}");
    }
}
