//! Reading a zip file, within bounds. What an archive says of its own sizes is never trusted.

use std::fs::File;
use std::io::{self, Read};

use flate2::read::DeflateDecoder;
use rawzip::{
    CompressionMethod, FileReader, RECOMMENDED_BUFFER_SIZE, ReaderAt, ZipArchive,
    ZipArchiveEntryWayfinder,
};

/// The upper half of code page 437, in which old archivers write names.
const OLD_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub struct Archive<R>(ZipArchive<R>);

/// What an archive holds under one name.
pub enum Member {
    File(Packed),
    Folder,
    /// It cannot be unpacked, for this reason.
    Refused(&'static str),
}

#[derive(Clone, Copy)]
pub struct Packed {
    place: ZipArchiveEntryWayfinder,
    is_deflated: bool,
}

impl Archive<FileReader> {
    pub fn of_file(file: File) -> io::Result<Self> {
        let buffer = &mut vec![0; RECOMMENDED_BUFFER_SIZE];
        ZipArchive::from_file(file, buffer).map(Archive).map_err(damaged)
    }
}

impl Archive<Vec<u8>> {
    pub fn of_bytes(bytes: Vec<u8>) -> io::Result<Self> {
        Ok(Archive(ZipArchive::from_slice(bytes).map_err(damaged)?.into_reader_archive()))
    }
}

impl<R: ReaderAt> Archive<R> {
    /// The members with their paths, which may lead anywhere. It fails if there are over `most`.
    pub fn members(&self, most: usize) -> io::Result<Vec<(String, Member)>> {
        let (buffer, mut members) = (&mut vec![0; 4 * RECOMMENDED_BUFFER_SIZE], Vec::new());
        let mut entries = self.0.entries(buffer);
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            if members.len() == most {
                return Err(io::Error::other(format!("it has more than {most} entries")));
            }
            let path = decode(entry.file_path().as_bytes());
            let packed =
                |is_deflated| Member::File(Packed { place: entry.wayfinder(), is_deflated });
            let member = match entry.compression_method() {
                _ if path.ends_with(['/', '\\']) => Member::Folder,
                _ if entry.mode().is_symlink() => Member::Refused("it is a link"),
                _ if entry.flags().is_encrypted() => Member::Refused("it has a password"),
                CompressionMethod::STORE => packed(false),
                CompressionMethod::DEFLATE => packed(true),
                _ => Member::Refused("it is compressed by a method other than deflate"),
            };
            members.push((path, member));
        }
        // A directory that ends early would lose students in silence.
        if (members.len() as u64) < self.0.entries_hint() {
            return Err(io::Error::other("its list of files is cut short"));
        }
        Ok(members)
    }

    /// Adds a file's contents to `bytes`, but no more than shows that they are over `most`.
    pub fn read(&self, packed: Packed, most: usize, bytes: &mut Vec<u8>) -> io::Result<()> {
        let entry = self.0.get_entry(packed.place).map_err(damaged)?;
        // Empty blocks unpack to nothing, so the input needs a bound too.
        let input = entry.reader().take(2 * most as u64 + 1024);
        let contents: &mut dyn Read =
            if packed.is_deflated { &mut DeflateDecoder::new(input) } else { &mut { input } };
        entry.verifying_reader(contents).take(most as u64 + 1).read_to_end(bytes).map(drop)
    }
}

fn decode(name: &[u8]) -> String {
    let old_letter = |&byte: &u8| match byte.checked_sub(128) {
        Some(index) => OLD_LETTERS.chars().nth(index.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        None => byte.into(),
    };
    str::from_utf8(name).map_or_else(|_| name.iter().map(old_letter).collect(), str::to_owned)
}

fn damaged(cause: rawzip::Error) -> io::Error {
    io::Error::other(format!("it is not a whole zip file ({cause})"))
}

#[test]
fn a_name_that_is_not_utf8_is_in_the_old_code_page() {
    assert_eq!([b"Zo\x89 \xe1\xfe", "Zoë ß■".as_bytes()].map(decode), ["Zoë ß■"; 2]);
}
