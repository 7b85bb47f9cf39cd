//! Choosing a font: an installed one if a file is named after the face, or else a bundled DejaVu.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{LazyLock, OnceLock};
use std::{env, fs};

use ttf_parser::{Face, GlyphId};

/// Lists the folders to search in place of the usual ones. If it is empty, none are searched.
const FONT_PATH: &str = "HTDPC_FONT_PATH";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Default,
    Swiss,
    Roman,
    Modern,
    Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Normal,
    Bold,
    Light,
}

impl Family {
    pub fn named(name: &str) -> Option<Family> {
        match name {
            "default" | "script" | "system" => Some(Family::Default),
            "swiss" | "decorative" => Some(Family::Swiss),
            "roman" => Some(Family::Roman),
            "modern" => Some(Family::Modern),
            "symbol" => Some(Family::Symbol),
            _ => None,
        }
    }
}

impl Weight {
    pub fn named(name: &str) -> Option<Weight> {
        match name {
            "normal" => Some(Weight::Normal),
            "bold" => Some(Weight::Bold),
            "light" => Some(Weight::Light),
            _ => None,
        }
    }
}

/// Common faces, each with the fonts that may stand for it, the best first.
static SUBSTITUTES: &[(&[&str], &[&str])] = &[
    (&["helvetica"], &["nimbussans", "texgyreheros", "liberationsans", "arial"]),
    (&["arial"], &["liberationsans", "arimo", "nimbussans"]),
    (&["times"], &["nimbusroman", "texgyretermes", "liberationserif"]),
    (&["timesnewroman"], &["liberationserif", "tinos", "nimbusroman"]),
    (&["courier", "couriernew"], &["nimbusmonops", "liberationmono", "cousine"]),
    (&["palatino", "palatinolinotype"], &["p052"]),
    (&["symbol"], &["standardsymbolsps"]),
    (&["serif"], &["dejavuserif", "notoserif", "liberationserif"]),
    (&["monospace"], &["notosansmono", "dejavusansmono", "liberationmono"]),
    (&["sans", "sansserif"], &["dejavusans"]),
];

/// Fonts to try for a character that DejaVu lacks.
static WIDE_RANGING: &[&str] =
    &["notosanscjk", "droidsansfallbackfull", "wqyzenhei", "notosanssymbols2", "unifont"];

#[derive(Clone, Copy)]
pub struct Font {
    pub face: &'static Face<'static>,
    /// Whether an upright face has to stand for an italic one.
    pub slanted: bool,
}

impl PartialEq for Font {
    fn eq(&self, other: &Font) -> bool {
        std::ptr::eq(self.face, other.face) && self.slanted == other.slanted
    }
}

/// The font that a program asked for, with the means to find characters that it lacks.
pub struct Typeface {
    font: Font,
    weight: Weight,
    italic: bool,
}

impl Typeface {
    pub fn new(face: Option<&str>, family: Family, weight: Weight, italic: bool) -> Typeface {
        let face = simplified(face.unwrap_or(match family {
            Family::Default => "sans",
            Family::Swiss => "helvetica",
            Family::Roman => "serif",
            Family::Modern => "monospace",
            Family::Symbol => "symbol",
        }));
        let substitutes = SUBSTITUTES.iter().filter(|(faces, _)| faces.contains(&face.as_str()));
        let substitutes = substitutes.flat_map(|(_, fonts)| fonts.iter().copied());
        let mut names = [face.as_str()].into_iter().chain(substitutes);
        let font = names.find_map(|name| installed(name, weight, italic)).unwrap_or_else(|| {
            let fixed_width = face.contains("mono") || face.starts_with("courier");
            Font { face: bundled(fixed_width, weight), slanted: italic }
        });
        Typeface { font, weight, italic }
    }

    pub fn font(&self) -> Font {
        self.font
    }

    /// The first font that has the character, or this one's glyph for a missing character.
    pub fn find(&self, character: char) -> (Font, GlyphId) {
        let glyph = |font: Font| Some((font, font.face.glyph_index(character)?));
        let Typeface { font, weight, italic } = *self;
        glyph(font)
            .or_else(|| glyph(Font { face: bundled(false, weight), slanted: italic }))
            .or_else(|| {
                WIDE_RANGING.iter().find_map(|name| glyph(installed(name, weight, italic)?))
            })
            .unwrap_or((font, GlyphId(0)))
    }
}

fn bundled(fixed_width: bool, weight: Weight) -> &'static Face<'static> {
    static SANS: OnceLock<Face> = OnceLock::new();
    static BOLD: OnceLock<Face> = OnceLock::new();
    static MONO: OnceLock<Face> = OnceLock::new();
    let (face, file) = match weight {
        _ if fixed_width => (&MONO, dejavu::sans_mono::regular()),
        Weight::Bold => (&BOLD, dejavu::sans::bold()),
        Weight::Normal | Weight::Light => (&SANS, dejavu::sans::regular()),
    };
    face.get_or_init(|| Face::parse(file, 0).expect("the bundled fonts are sound"))
}

/// The installed variant of a face that is nearest to the weight and slope.
fn installed(name: &str, weight: Weight, italic: bool) -> Option<Font> {
    const PLAIN: &[&str] = &["regular", "", "roman", "book"];
    const SLOPES: [&str; 3] = ["italic", "oblique", "i"];
    let weights: &[&str] = match weight {
        Weight::Normal => &[""],
        Weight::Bold => &["bold", "bd", "demi", "b"],
        Weight::Light => &["light", "extralight", ""],
    };
    let load = |weight: &str, slope: &str| FILES.get(&[name, weight, slope].concat())?.face();
    let sloped = weights.iter().flat_map(|weight| SLOPES.map(|slope| (weight, slope)));
    if let Some(face) = sloped.filter(|_| italic).find_map(|(weight, slope)| load(weight, slope)) {
        return Some(Font { face, slanted: false });
    }
    let face = weights.iter().chain(PLAIN).find_map(|weight| load(weight, ""))?;
    Some(Font { face, slanted: italic })
}

struct FontFile {
    path: PathBuf,
    face: OnceLock<Option<Box<Face<'static>>>>,
}

impl FontFile {
    /// A font is read when it is first used, and then kept. A damaged one is passed over.
    fn face(&'static self) -> Option<&'static Face<'static>> {
        let load = || Face::parse(fs::read(&self.path).ok()?.leak(), 0).ok().map(Box::new);
        self.face.get_or_init(load).as_deref()
    }
}

/// The installed fonts, by the simplified names of their files.
static FILES: LazyLock<HashMap<String, FontFile>> = LazyLock::new(|| {
    let mut files = HashMap::new();
    let mut folders = font_folders();
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if let Some((stem, "ttf" | "otf" | "ttc")) = name.rsplit_once('.') {
                files.insert(simplified(stem), FontFile { path, face: OnceLock::new() });
            }
        }
    }
    files
});

/// Of two fonts with one name, the one in the earlier folder wins.
pub fn font_folders() -> Vec<PathBuf> {
    let chosen = env::var_os(FONT_PATH).map(|folders| env::split_paths(&folders).collect());
    chosen.unwrap_or_else(htdpc_runtime::platform::font_folders)
}

/// "Nimbus Sans Bold" and "NimbusSans-Bold" are one name.
fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}
