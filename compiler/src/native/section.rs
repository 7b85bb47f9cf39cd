//! Laying out compiled code as one section, to be added to a runtime that was linked beforehand.
//!
//! The functions come first, and then the record that `htdpc_runtime::harness::executable` reads.
//! Calls are relative, and the record's addresses count from the runtime's placeholder, so the
//! loader has nothing to relocate.

use std::io;
use std::ops::Range;

use cranelift_codegen::binemit::Reloc;
use cranelift_module::{ModuleReloc, ModuleRelocTarget};
use htdpc_runtime::harness::Scope;
use htdpc_runtime::harness::executable::{self, Contents};

use super::{FUNCTION_ALIGNMENT, Native};

pub struct Section {
    pub bytes: Vec<u8>,
    /// Each function's name, and where it is in the bytes.
    pub functions: Vec<(String, Range<usize>)>,
    /// What to write over the placeholder.
    pub forwarding_record: Vec<u8>,
}

impl Native {
    /// The section will be at the address `start`. `imports` are the addresses of [`Native::imports`].
    pub(crate) fn section(
        self,
        scope: Scope,
        start: u64,
        placeholder: u64,
        imports: &[u64],
    ) -> io::Result<Section> {
        let (mut bytes, mut functions) = (Vec::new(), Vec::new());
        for (id, function) in self.functions.iter() {
            functions.push((self.symbol(id), bytes.len()..bytes.len() + function.bytes.len()));
            bytes.extend(&function.bytes);
            bytes.resize(bytes.len().next_multiple_of(FUNCTION_ALIGNMENT as usize), 0);
        }
        let offsets: Vec<usize> = functions.iter().map(|(_, range)| range.start).collect();
        for (function, &offset) in self.functions.values().iter().zip(&offsets) {
            for call in &function.relocations {
                resolve(call, offset, &offsets, &mut bytes).ok_or_else(|| {
                    io::Error::other(format!("the program is too large for {}", self.target))
                })?;
            }
        }

        let contents = Contents { tables: self.tables, image: self.image, scope };
        let mut record = executable::record(&contents, imports.len())?;
        let addresses = offsets.iter().map(|&offset| start + offset as u64).chain(imports.to_vec());
        let (words, _) = record[executable::ADDRESSES_OFFSET..].as_chunks_mut();
        for (word, address) in words.iter_mut().zip(addresses) {
            *word = address.wrapping_sub(placeholder).to_le_bytes();
        }
        let distance = (start - placeholder) as usize + bytes.len();
        bytes.extend(record);
        Ok(Section { bytes, functions, forwarding_record: executable::forwarding_record(distance) })
    }
}

/// Aims a call, in the function at `caller`, at its callee. It fails if that is out of reach.
fn resolve(call: &ModuleReloc, caller: usize, offsets: &[usize], code: &mut [u8]) -> Option<()> {
    let ModuleRelocTarget::User { namespace: 0, index } = call.name else {
        unreachable!("code refers only to other code, not to {}", call.name)
    };
    let place = caller + call.offset as usize;
    let distance = offsets[index as usize] as i64 + call.addend - place as i64;
    let field = code[place..].first_chunk_mut().expect("the call is within its function");
    *field = match call.kind {
        Reloc::X86CallPCRel4 | Reloc::X86PCRel4 => i32::try_from(distance).ok()?.to_le_bytes(),
        Reloc::Arm64Call => {
            const BITS: u32 = 26;
            let words = distance / 4;
            let words = (words.abs() < 1 << (BITS - 1)).then_some(words as u32 % (1 << BITS))?;
            (u32::from_le_bytes(*field) >> BITS << BITS | words).to_le_bytes()
        }
        kind => unreachable!("every reference is a relative call, not {kind}"),
    };
    Some(())
}
