//! Letting people see their pictures: in the terminal, or as files in the `--images` folder.

mod difference;
mod terminal;

use std::fs;

use htdpc_runtime::harness::tell;
use htdpc_runtime::memory::value::Gallery;
use htdpc_runtime::{Error, Result};

pub use difference::contrast;

use crate::bitmap::Bitmap;
use crate::geometry::Point;
use crate::image::Image;
use terminal::Protocol;

/// Saves an image that the program prints, and gives the codes that draw it if the terminal can.
/// A failure is only a warning, since the program must not depend on how it is watched.
pub fn present(image: &Image, gallery: &Gallery, on_terminal: bool) -> Option<String> {
    let warn = |error: Error| tell(&format!("warning: {}\n", error.message()));
    if gallery.is_open() {
        let label = gallery.next_number().to_string();
        let _ = snapshot(image).and_then(|bitmap| save(&bitmap, gallery, &label)).map_err(warn);
    }
    let protocol = on_terminal.then(Protocol::of_environment)??;
    protocol.draw(image).map_err(warn).ok()
}

/// The image's pixels. A PNG file cannot be empty, so there is at least one.
fn snapshot(image: &Image) -> Result<Bitmap> {
    image.render(Point::ORIGIN, image.rounded_size().max(Point::new(1, 1)))
}

/// Returns the file's name. The user chose the folder, so the program's confinement does not apply.
fn save(bitmap: &Bitmap, gallery: &Gallery, label: &str) -> Result<String> {
    let path = gallery.path(label).ok_or_else(|| Error::new("there is no folder for images"))?;
    let png = bitmap.to_png()?;
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    match folder.and_then(|()| fs::write(&path, png)) {
        Ok(()) => Ok(path.display().to_string()),
        Err(problem) => Err(Error::new(format!("cannot write {}: {problem}", path.display()))),
    }
}
