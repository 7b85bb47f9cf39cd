//! Colours as programs write them, and pixels as they are stored.

mod names;
pub mod pixel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

impl Color {
    pub const BLACK: Color = Color::opaque(0x000000);
    pub const WHITE: Color = Color::opaque(0xffffff);
    const TRANSPARENT: Color = Color { alpha: 0, ..Color::WHITE };

    /// The colour written `0xRRGGBB`.
    pub const fn opaque(rgb: u32) -> Color {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Color { red, green, blue, alpha: u8::MAX }
    }

    pub fn from_rgba([red, green, blue, alpha]: [u8; 4]) -> Color {
        Color { red, green, blue, alpha }
    }

    pub fn rgba(self) -> [u8; 4] {
        [self.red, self.green, self.blue, self.alpha]
    }

    /// Case and spaces do not matter, and "grey" is "gray".
    pub fn named(name: &str) -> Option<Color> {
        Color::listed(name).or_else(|| match name.to_lowercase() {
            // Racket has these two as colours of their own.
            name if name == "cadet blue" => Some(Color::opaque(0x60a0a0)),
            name if name == "cornflower blue" => Some(Color::opaque(0x44406c)),
            name => Color::listed(&name.replace(char::is_whitespace, "").replace("grey", "gray")),
        })
    }

    fn listed(name: &str) -> Option<Color> {
        match names::NAMED.binary_search_by_key(&name, |&(name, _)| name) {
            Ok(index) => Some(Color::opaque(names::NAMED[index].1)),
            Err(_) => (name == "transparent").then_some(Color::TRANSPARENT),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_sorted() {
        assert!(names::NAMED.is_sorted_by_key(|&(name, _)| name));
    }

    #[test]
    fn spelling_is_forgiving() {
        assert_eq!(Color::named("Light  Grey"), Some(Color::opaque(0xd3d3d3)));
        assert_eq!(Color::named("light-gray"), None);
    }
}
