//! The escape codes that draw a picture in a terminal.

use std::collections::BTreeMap;
use std::env;
use std::fmt::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use htdpc_runtime::Result;

use crate::bitmap::Bitmap;
use crate::color::{Color, pixel};
use crate::geometry::Point;
use crate::image::Image;
use crate::render::Canvas;

/// A larger picture is shrunk to this many pixels on its longer side.
const LONGEST_SIDE: f64 = 1600.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Iterm,
    Sixel,
}

impl Protocol {
    pub fn of_environment() -> Option<Protocol> {
        Protocol::detect(|name| env::var(name).unwrap_or_default())
    }

    /// Goes by the environment, because asking the terminal would take the program's input.
    fn detect(variable: impl Fn(&str) -> String) -> Option<Protocol> {
        let (term, program) = (variable("TERM"), variable("TERM_PROGRAM"));
        let is_any = |name: &str, known: &[&str]| known.iter().any(|known| name.starts_with(known));
        match variable("HTDPC_GRAPHICS").as_str() {
            "kitty" => Some(Protocol::Kitty),
            "iterm" => Some(Protocol::Iterm),
            "sixel" => Some(Protocol::Sixel),
            "none" => None,
            // A multiplexer inherits the terminal's variables but does not pass pictures on.
            _ if is_any(&term, &["tmux", "screen", "dumb"]) || !variable("TMUX").is_empty() => None,
            _ if is_any(&term, &["xterm-kitty", "xterm-ghostty"]) => Some(Protocol::Kitty),
            _ if is_any(&program, &["iTerm", "WezTerm", "mintty"]) => Some(Protocol::Iterm),
            _ if variable("LC_TERMINAL") == "iTerm2" => Some(Protocol::Iterm),
            _ => is_any(&term, &["foot", "mlterm", "contour"]).then_some(Protocol::Sixel),
        }
    }

    /// The picture is drawn on white, as in DrRacket, so that black lines show in a dark terminal.
    pub fn draw(self, image: &Image) -> Result<String> {
        let shrink = LONGEST_SIDE / image.size.x.max(image.size.y).to_f64().max(LONGEST_SIDE);
        let image = match shrink {
            1.0 => image.clone(),
            _ => image.clone().scaled(Point::new(shrink, shrink)),
        };
        let paper = std::iter::repeat(Color::WHITE);
        let mut bitmap =
            Bitmap::from_colors(image.size_with_outline().max(Point::new(1, 1)), paper)?;
        image.draw(Canvas::of(&mut bitmap))?;
        let png = || bitmap.to_png().map(|png| BASE64_STANDARD.encode(png));
        Ok(match self {
            Protocol::Kitty => kitty(&png()?),
            Protocol::Iterm => format!("\x1b]1337;File=inline=1:{}\x07", png()?),
            Protocol::Sixel => sixel(&bitmap),
        })
    }
}

/// Sends a PNG file in chunks, and asks for no reply.
fn kitty(mut base64: &str) -> String {
    const CHUNK: usize = 4096;
    let (mut codes, mut header) = (String::new(), "a=T,f=100,q=2,");
    while !base64.is_empty() {
        let chunk;
        (chunk, base64) = base64.split_at(base64.len().min(CHUNK));
        _ = write!(codes, "\x1b_G{header}m={};{chunk}\x1b\\", u8::from(!base64.is_empty()));
        header = "";
    }
    codes
}

/// Paints bands of six rows, once for each colour in the band, from a cube of 216 colours.
fn sixel(bitmap: &Bitmap) -> String {
    let width = bitmap.width();
    let mut codes = format!("\x1bPq\"1;1;{width};{}", bitmap.height());
    for index in 0..216 {
        let [red, green, blue] = [index / 36, index / 6 % 6, index % 6].map(|level| level * 20);
        _ = write!(codes, "#{index};2;{red};{green};{blue}");
    }
    for band in bitmap.pixels().chunks(6 * width) {
        let mut passes = BTreeMap::new();
        for (offset, &dot) in band.iter().enumerate() {
            let Color { red, green, blue, .. } = pixel::to_color(dot);
            let index = [red, green, blue]
                .iter()
                .fold(0, |index, &level| index * 6 + level.saturating_add(25) / 51);
            passes.entry(index).or_insert_with(|| vec![0u8; width])[offset % width] |=
                1 << (offset / width);
        }
        for (index, columns) in passes {
            _ = write!(codes, "#{index}");
            for run in columns.chunk_by(|a, b| a == b) {
                _ = write!(codes, "!{}{}", run.len(), char::from(b'?' + run[0]));
            }
            codes.push('$');
        }
        codes.push('-');
    }
    codes + "\x1b\\"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::image::Style;

    fn detect(variables: &[(&str, &str)]) -> Option<Protocol> {
        Protocol::detect(|name| variables.iter().filter(|v| v.0 == name).map(|v| v.1).collect())
    }

    fn bar() -> Image {
        Image::rectangle(Point::new(3, 2), Style::solid(Color::opaque(0xff0000)))
    }

    #[test]
    fn the_environment_names_the_protocol() {
        assert_eq!(detect(&[("TERM", "xterm-256color")]), None);
        assert_eq!(detect(&[("TERM", "xterm-kitty")]), Some(Protocol::Kitty));
        assert_eq!(detect(&[("TERM_PROGRAM", "iTerm.app")]), Some(Protocol::Iterm));
        assert_eq!(detect(&[("TERM_PROGRAM", "iTerm.app"), ("TMUX", "1")]), None);
        assert_eq!(detect(&[("TERM", "xterm-kitty"), ("HTDPC_GRAPHICS", "none")]), None);
    }

    #[test]
    fn iterm_gets_the_picture_on_white() {
        let codes = Protocol::Iterm.draw(&bar()).unwrap();
        let base64 =
            codes.strip_prefix("\x1b]1337;File=inline=1:").unwrap().trim_end_matches('\x07');
        let bitmap = Bitmap::decode_shared(&BASE64_STANDARD.decode(base64).unwrap()).unwrap();
        assert_eq!(bitmap.pixels()[2..4], [0xffff0000, 0xffffffff]);
    }

    #[test]
    fn kitty_is_told_whether_more_follows() {
        let codes = kitty(&"A".repeat(4100));
        assert!(codes.starts_with("\x1b_Ga=T,f=100,q=2,m=1;AAAA"));
        assert!(codes.ends_with("A\x1b\\\x1b_Gm=0;AAAA\x1b\\"));
    }

    #[test]
    fn sixel_makes_a_pass_for_each_colour() {
        let codes = Protocol::Sixel.draw(&bar()).unwrap();
        assert!(codes.ends_with("#180!3B!1?$#215!3C!1F$-\x1b\\"), "{codes:?}");
    }
}
