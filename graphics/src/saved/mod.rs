//! Images as DrRacket saves them inside a program.
//!
//! The form is Racket's written notation for a list of the shape, the box and the pinhole. Each
//! part is a vector that begins with its type, as in `#(struct:translate 5 5 #(struct:ellipse …))`.
//! Older versions of DrRacket wrote fewer or more fields for some types.

mod parts;
mod png;
mod syntax;

use htdpc_runtime::{Error, Result};

use crate::image::Image;
use parts::Part;
pub use png::{in_png, to_png};

pub fn read(saved: &[u8]) -> Result<Image> {
    let image = syntax::parse(saved).and_then(|whole| {
        let Part::List(parts) = whole else { return Err("it is not a list".to_owned()) };
        let [Part::Shape(shape), Part::Box(size, baseline), pinhole @ ..] = &parts[..] else {
            return Err("it has no shape and size".to_owned());
        };
        let pinhole = pinhole.first().and_then(Part::point);
        Ok(Image { shape: shape.clone(), size: *size, baseline: *baseline, pinhole })
    });
    image.map_err(|problem| Error::new(format!("cannot read a pasted image: {problem}")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::color::Color;
    use crate::geometry::Point;
    use crate::image::{Alignment, Style};

    /// A red circle beside a bitmap of one blue pixel, in an older form, that is used twice.
    const SAVED: &[u8] = br##"(#(struct:overlay
          #(struct:translate 1 1 #(struct:ellipse 2 2.0 0 255 #(struct:color 255 0 0) #f))
          #(struct:overlay
            #(struct:translate 5/2 1/2 #0=#(struct:flip #f
              #(struct:bitmap #(#"\377\0\0\377" 1 1) 0 1 1 #hash())))
            #(struct:translate 2.5 1.5 #0#)))
        #(struct:bb 3 2 2) #f)"##;

    #[test]
    fn parts_and_labels_are_rebuilt() {
        let circle = Image::ellipse(Point::new(2, 2), Style::solid(Color::opaque(0xff0000)));
        let bar = Image::rectangle(Point::new(1, 2), Style::solid(Color::opaque(0x0000ff)));
        let both = circle.beside(Alignment::Start, bar).unwrap();
        assert!(read(SAVED).unwrap().equals(&both).unwrap());
    }

    #[test]
    fn damage_is_an_error() {
        assert!((0..SAVED.len()).all(|length| read(&SAVED[..length]).is_err()));
        let error = read(b"(#(struct:sphere 1) #(struct:bb 1 1 1))").err().unwrap();
        assert!(error.message().ends_with("damaged part, sphere"), "{error:?}");
    }
}
