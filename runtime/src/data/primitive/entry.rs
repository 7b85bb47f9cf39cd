//! A primitive's entry point. It follows the convention of generated code, so that a stub can call
//! it with no Rust in between.
#![allow(unsafe_code)]

use std::marker::PhantomData;

use crate::{Error, Result, Runtime, Value, native_abi};

pub type Entry = native_abi!(fn(&mut Runtime, Operands) -> Reply);

/// A slice of values, passed in two registers.
#[repr(C)]
pub struct Operands<'a> {
    start: *const Value,
    count: usize,
    borrow: PhantomData<&'a [Value]>,
}

impl<'a> Operands<'a> {
    #[inline]
    pub fn new(values: &'a [Value]) -> Operands<'a> {
        Operands { start: values.as_ptr(), count: values.len(), borrow: PhantomData }
    }

    #[inline]
    pub fn values(self) -> &'a [Value] {
        // SAFETY: these are the parts of a slice that is still borrowed.
        unsafe { std::slice::from_raw_parts(self.start, self.count) }
    }
}

/// A result, returned in two registers. The second is zero unless the primitive failed.
#[repr(C)]
pub struct Reply {
    value: Value,
    error: Option<Error>,
}

impl Reply {
    #[inline]
    pub fn new(result: Result<Value>) -> Reply {
        match result {
            Ok(value) => Reply { value, error: None },
            Err(error) => Reply { value: Value::FAILED, error: Some(error) },
        }
    }

    #[inline]
    pub fn result(self) -> Result<Value> {
        self.error.map_or(Ok(self.value), Err)
    }
}
