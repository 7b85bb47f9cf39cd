//! `htdpc convert`.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;
use htdpc_front::exported_names;
use htdpc_front::source::{HeaderForm, Source};
use htdpc_graphics::saved;
use htdpc_runtime::data::diagnostic::{Diagnostic, Phase, Renderer};
use htdpc_runtime::data::reader::Picture;
use htdpc_runtime::data::tables::{FileId, Language, Table};
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::report::publish;
use htdpc_runtime::harness::{Exit, tell};

use super::compile;
use super::options::level;
use crate::files::{self, output};

/// Rewrite a file that DrRacket saved as plain #lang text
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// The program
    file: PathBuf,

    /// Where the text goes, with its pictures beside it [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// The level of a file that names none [default: asl]
    #[arg(long, value_name = "LEVEL", value_parser = level())]
    language: Option<Language>,
}

const EXAMPLES: &str = "\
Examples:
  htdpc convert tests/wxme/sample-0111.rkt -o plain.rkt

Without -o, the pictures are saved beside the original. To replace the original, name it after -o.";

/// The picture files that the text refers to.
#[derive(Default)]
struct Album(Vec<(PathBuf, Vec<u8>)>);

impl Convert {
    pub fn execute(self) -> io::Result<Exit> {
        let bytes =
            files::read(&self.file).map_err(|error| files::unreadable(&self.file, error))?;
        let (mut album, mut texts) = (Album::default(), Table::default());
        let converted = Source::decode(self.file.display().to_string(), &bytes)
            .and_then(|source| self.convert(&source, texts.push(source.file.clone()), &mut album));
        let text = match converted {
            Ok(text) => text,
            Err(error) => {
                tell(&(Renderer::new(&texts, Style::of(&io::stderr())).error(&error) + "\n"));
                return Ok(Exit::PROGRAM_FAULT);
            }
        };
        album.0.iter().try_for_each(|(path, contents)| output::write(path, contents))?;
        match &self.output {
            Some(path) => output::write(path, text)?,
            None => publish(&text)?,
        }
        Ok(Exit::SUCCESS)
    }

    fn convert(
        &self,
        source: &Source,
        id: FileId,
        album: &mut Album,
    ) -> Result<String, Diagnostic> {
        let assumed = self.language.unwrap_or(Language::Advanced);
        let header = source.header(id, assumed)?;
        if header.form == HeaderForm::Missing && self.language.is_none() {
            compile::note_no_language(&source.file.name);
        }
        let beside = self.output.as_ref().unwrap_or(&self.file);
        let pictures = source.pictures().map(|picture| album.add(picture, beside));
        let pictures: Vec<String> =
            pictures.collect::<htdpc_runtime::Result<_>>().map_err(|error| {
                Diagnostic::new(Phase::Read, None, format!("convert: {}", error.message()))
            })?;
        let has_library = |path: &str| exported_names(path).is_some();
        let text = source.to_plain(&header, &pictures, has_library)?;
        // A `#lang` line is a little stricter than DrRacket's header, even inside a `#;` comment.
        let plain = Source::decode("", text.as_bytes())?;
        match plain.header(id, assumed).and_then(|header| plain.body(&header)) {
            Err(error) if source.body(&header).is_ok() => {
                let message = format!("convert: the text would not read back: {}", error.message);
                Err(Diagnostic::new(Phase::Read, None, message))
            }
            _ => Ok(text),
        }
    }
}

impl Album {
    /// Returns an expression for the picture.
    fn add(&mut self, picture: &Picture, beside: &Path) -> htdpc_runtime::Result<String> {
        let (contents, density) = match picture {
            Picture::Bitmap { contents, scale } => (contents.clone(), *scale),
            Picture::Drawing(drawing) => {
                let size = saved::read(drawing)?.rounded_size();
                let [width, height] = [size.x, size.y].map(|side| side.to_f64());
                if width * height == 0.0 {
                    return Ok(format!("(rectangle {width} {height} \"solid\" \"black\")"));
                }
                (saved::to_png(drawing)?, 1.0)
            }
        };
        let bitmap = format!("(bitmap \"{}\")", self.file_for(contents, beside));
        Ok(if density == 1.0 { bitmap } else { format!("(scale (/ 1 {density}) {bitmap})") })
    }

    /// Chooses a name that no other picture and no other file has. It has only the characters that
    /// Racket allows in the path of a `bitmap`.
    fn file_for(&mut self, contents: Vec<u8>, beside: &Path) -> String {
        let stem = beside.file_stem().unwrap_or_default().to_string_lossy();
        let stem = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let extension = match contents.first() {
            Some(0xFF) => "jpg",
            Some(b'G') => "gif",
            Some(b'B') => "bmp",
            _ => "png",
        };
        let mut number = 0;
        loop {
            number += 1;
            let name = format!("{stem}-{number}.{extension}");
            let path = beside.with_file_name(&name);
            match self.0.iter().find(|(planned, _)| *planned == path) {
                Some((_, planned)) if *planned == contents => return name,
                None if path.symlink_metadata().is_err()
                    || fs::read(&path).is_ok_and(|present| present == contents) =>
                {
                    self.0.push((path, contents));
                    return name;
                }
                _ => {}
            }
        }
    }
}
