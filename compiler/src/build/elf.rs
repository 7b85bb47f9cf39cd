//! Adding a section to an ELF executable.
//!
//! The table of segments cannot grow where it is, so the new segment takes the entry of a note,
//! which no loader needs. All that follows the loaded part of the file is written afresh.

use object::elf::{self, ProgramHeader64, SectionHeader64, Sym64};
use object::pod::{bytes_of, bytes_of_slice};
use object::read::elf::{ElfFile64, FileHeader, ProgramHeader, SectionHeader};
use object::{LittleEndian as LE, SectionIndex, U16, U32, U64};

use super::template::{Flaw, Function, Patched, Template, intern};

/// The largest page of any supported system.
const PAGE: u64 = 64 << 10;
const ALIGNMENT: u64 = 64;

pub struct Elf<'a> {
    file: ElfFile64<'a, LE>,
    /// The part of the file that is loaded, and the sections in it.
    loaded: &'a [u8],
    sections: Vec<SectionHeader64<LE>>,
    /// Where the new section goes, in the file and in memory.
    offset: u64,
    address: u64,
}

impl<'a> Template<'a> for Elf<'a> {
    type File = ElfFile64<'a, LE>;

    fn parse(bytes: &'a [u8]) -> Result<Elf<'a>, Flaw> {
        let file = ElfFile64::<LE>::parse(bytes)?;
        let end = |extent: fn(&ProgramHeader64<LE>) -> Option<u64>| {
            let segments = file.elf_program_headers().iter();
            let ends = segments.filter(|it| it.p_type(LE) == elf::PT_LOAD).map(extent);
            ends.max().flatten().filter(|&end| end < 1 << 47).ok_or("its segments are damaged")
        };
        let file_end = end(|it| it.p_offset(LE).checked_add(it.p_filesz(LE)))?;
        let memory_end = end(|it| it.p_vaddr(LE).checked_add(it.p_memsz(LE)))?;
        let loaded = bytes.get(..file_end as usize).ok_or("it is cut short")?;
        let mut sections: Vec<_> = file.elf_section_table().iter().copied().collect();
        while sections.pop_if(|it| it.sh_flags(LE) & u64::from(elf::SHF_ALLOC) == 0).is_some() {}
        let offset = file_end.next_multiple_of(ALIGNMENT);
        let address = memory_end.next_multiple_of(PAGE) + offset % PAGE;
        Ok(Elf { file, loaded, sections, offset, address })
    }

    fn file(&self) -> &Self::File {
        &self.file
    }

    fn vacancy(&self) -> (SectionIndex, u64) {
        (SectionIndex(self.sections.len()), self.address)
    }

    fn extend(&self, code: Vec<u8>, functions: &[Function]) -> Result<Patched<'a>, Flaw> {
        let mut output = Patched::new(self.loaded);
        let mut header = *self.file.elf_header();
        output.patch(header.e_phoff(LE), bytes_of_slice(&self.segments(code.len() as u64)?));

        // One table has the names of both the sections and the symbols.
        let mut strings = vec![0];
        let mut sections = self.sections.clone();
        let [symbols_index, strings_index] = [1, 2].map(|later| sections.len() as u32 + later);
        for section in &mut sections {
            let name = self.file.elf_section_table().section_name(LE, section)?;
            section.sh_name.set(LE, intern(&mut strings, name));
            if section.sh_link(LE) as usize >= self.sections.len() {
                section.sh_link.set(LE, symbols_index);
            }
        }
        let symbols = symbol_table(functions, &mut strings);
        let [mut code_section, mut symbols_section, strings_section] = [
            (".text.program", elf::SHT_PROGBITS),
            (".symtab", elf::SHT_SYMTAB),
            (".strtab", elf::SHT_STRTAB),
        ]
        .map(|(name, kind)| blank_section(intern(&mut strings, name.as_bytes()), kind));
        code_section.sh_flags.set(LE, (elf::SHF_ALLOC | elf::SHF_EXECINSTR).into());
        code_section.sh_addr.set(LE, self.address);
        symbols_section.sh_link.set(LE, strings_index);
        // Every symbol is local.
        symbols_section.sh_info.set(LE, symbols.len() as u32);
        symbols_section.sh_entsize.set(LE, size_of::<Sym64<LE>>() as u64);

        let mut offset = self.offset;
        let contents = [code, bytes_of_slice(&symbols).to_vec(), strings];
        let added = [code_section, symbols_section, strings_section];
        for (mut section, bytes) in added.into_iter().zip(contents) {
            let size = bytes.len() as u64;
            section.sh_offset.set(LE, offset);
            section.sh_size.set(LE, size);
            sections.push(section);
            output.patch(offset, bytes);
            offset += size.next_multiple_of(ALIGNMENT);
        }
        output.patch(offset, bytes_of_slice(&sections));
        header.e_shoff.set(LE, offset);
        header.e_shnum.set(LE, sections.len() as u16);
        header.e_shstrndx.set(LE, strings_index as u16);
        output.patch(0, bytes_of(&header));
        Ok(output)
    }
}

impl Elf<'_> {
    /// The table of segments, with the new one in its place after the others that are loaded.
    fn segments(&self, size: u64) -> Result<Vec<ProgramHeader64<LE>>, Flaw> {
        let mut segments = self.file.elf_program_headers().to_vec();
        let last = |segments: &[ProgramHeader64<LE>], kind| {
            segments.iter().rposition(|it| it.p_type(LE) == kind).ok_or("it has no spare segment")
        };
        segments.remove(last(&segments, elf::PT_NOTE)?);
        let segment = ProgramHeader64 {
            p_type: U32::new(LE, elf::PT_LOAD),
            p_flags: U32::new(LE, elf::PF_R | elf::PF_X),
            p_offset: U64::new(LE, self.offset),
            p_vaddr: U64::new(LE, self.address),
            p_paddr: U64::new(LE, self.address),
            p_filesz: U64::new(LE, size),
            p_memsz: U64::new(LE, size),
            p_align: U64::new(LE, PAGE),
        };
        segments.insert(last(&segments, elf::PT_LOAD)? + 1, segment);
        Ok(segments)
    }
}

fn symbol_table(functions: &[Function], strings: &mut Vec<u8>) -> Vec<Sym64<LE>> {
    let symbols = functions.iter().map(|function| Sym64 {
        st_name: U32::new(LE, intern(strings, function.name)),
        st_info: elf::STB_LOCAL << 4 | elf::STT_FUNC,
        st_other: elf::STV_DEFAULT,
        st_shndx: U16::new(LE, function.section.0 as u16),
        st_value: U64::new(LE, function.address),
        st_size: U64::new(LE, function.size),
    });
    [Sym64::default()].into_iter().chain(symbols).collect()
}

fn blank_section(name: u32, kind: u32) -> SectionHeader64<LE> {
    SectionHeader64 {
        sh_name: U32::new(LE, name),
        sh_type: U32::new(LE, kind),
        sh_flags: U64::default(),
        sh_addr: U64::default(),
        sh_offset: U64::default(),
        sh_size: U64::default(),
        sh_link: U32::default(),
        sh_info: U32::default(),
        sh_addralign: U64::new(LE, ALIGNMENT),
        sh_entsize: U64::default(),
    }
}
