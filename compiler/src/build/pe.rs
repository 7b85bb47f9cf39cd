//! Adding a section to a Windows executable.
//!
//! Its header goes in the padding after the others. The symbol table, which ends the file, is
//! written afresh.

use object::pe::{self, ImageNtHeaders64, ImageSectionHeader, ImageSymbol};
use object::pod::{bytes_of, bytes_of_slice};
use object::read::pe::{ImageOptionalHeader, PeFile64};
use object::{LittleEndian as LE, Object, ObjectSection, SectionIndex, U16, U32};

use super::template::{Flaw, Function, Patched, Template, intern};

pub struct Pe<'a> {
    file: PeFile64<'a>,
    /// The file up to the end of its last section.
    loaded: &'a [u8],
}

impl<'a> Template<'a> for Pe<'a> {
    type File = PeFile64<'a>;

    fn parse(bytes: &'a [u8]) -> Result<Pe<'a>, Flaw> {
        let file = PeFile64::parse(bytes)?;
        let optional = &file.nt_headers().optional_header;
        if ![optional.file_alignment(), optional.section_alignment()]
            .iter()
            .all(|it| it.is_power_of_two())
        {
            return Err("its header is damaged".into());
        }
        let end = file.section_table().max_section_file_offset() as usize;
        Ok(Pe { file, loaded: bytes.get(..end).ok_or("it is cut short")? })
    }

    fn file(&self) -> &Self::File {
        &self.file
    }

    fn vacancy(&self) -> (SectionIndex, u64) {
        let size = self.file.nt_headers().optional_header.size_of_image();
        let index = SectionIndex(self.file.section_table().len() + 1);
        (index, self.file.relative_address_base() + u64::from(size))
    }

    fn extend(&self, mut code: Vec<u8>, functions: &[Function]) -> Result<Patched<'a>, Flaw> {
        let mut output = Patched::new(self.loaded);
        let mut headers = *self.file.nt_headers();
        let ImageNtHeaders64 { file_header, optional_header: optional, .. } = &mut headers;
        let (address, size) = (optional.size_of_image(), u32::try_from(code.len())?);
        let [offset, padded] = [self.loaded.len() as u32, size]
            .map(|bytes| bytes.next_multiple_of(optional.file_alignment()));
        code.resize(padded as usize, 0);
        output.patch(offset.into(), code);

        let section = ImageSectionHeader {
            name: *b".program",
            virtual_size: U32::new(LE, size),
            virtual_address: U32::new(LE, address),
            size_of_raw_data: U32::new(LE, padded),
            pointer_to_raw_data: U32::new(LE, offset),
            characteristics: U32::new(
                LE,
                pe::IMAGE_SCN_CNT_CODE | pe::IMAGE_SCN_MEM_EXECUTE | pe::IMAGE_SCN_MEM_READ,
            ),
            ..Default::default()
        };
        let count = self.file.section_table().len();
        let headers_offset = self.file.dos_header().nt_headers_offset() as usize;
        let section_offset = headers_offset
            + std::mem::offset_of!(ImageNtHeaders64, optional_header)
            + usize::from(file_header.size_of_optional_header.get(LE))
            + count * size_of_val(&section);
        if section_offset + size_of_val(&section) > optional.size_of_headers() as usize {
            return Err("it has no room for another section".into());
        }
        output.patch(section_offset as u64, bytes_of(&section));
        output.patch((offset + padded).into(), self.symbol_table(functions)?);

        file_header.number_of_sections.set(LE, count as u16 + 1);
        file_header.pointer_to_symbol_table.set(LE, offset + padded);
        file_header.number_of_symbols.set(LE, functions.len() as u32);
        let end = (address + size).next_multiple_of(optional.section_alignment());
        optional.size_of_image.set(LE, end);
        optional.size_of_code.set(LE, optional.size_of_code() + padded);
        // Only a driver needs one.
        optional.check_sum.set(LE, 0);
        output.patch(headers_offset as u64, bytes_of(&headers));
        Ok(output)
    }
}

impl Pe<'_> {
    /// The symbols, and then their names after the size of those.
    fn symbol_table(&self, functions: &[Function]) -> Result<Vec<u8>, Flaw> {
        let (added, added_start) = self.vacancy();
        let (mut symbols, mut strings) = (Vec::new(), vec![0; size_of::<u32>()]);
        for function in functions {
            let start = match function.section {
                section if section == added => added_start,
                section => self.file.section_by_index(section)?.address(),
            };
            symbols.push(ImageSymbol {
                // Four zeros say that the rest is an offset.
                name: (u64::from(intern(&mut strings, function.name)) << 32).to_le_bytes(),
                value: U32::new(LE, (function.address - start) as u32),
                section_number: U16::new(LE, function.section.0 as u16),
                typ: U16::new(LE, pe::IMAGE_SYM_DTYPE_FUNCTION << pe::IMAGE_SYM_DTYPE_SHIFT),
                storage_class: pe::IMAGE_SYM_CLASS_STATIC,
                number_of_aux_symbols: 0,
            });
        }
        let size = (strings.len() as u32).to_le_bytes();
        strings[..size.len()].copy_from_slice(&size);
        Ok([bytes_of_slice(&symbols), &strings].concat())
    }
}
