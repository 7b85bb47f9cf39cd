//! The Rust API of version 0.1.0. This module stops compiling if any of it goes missing or changes
//! shape. Nothing here runs, and the lists only ever grow.
//!
//! An argument of type `impl Trait` is tried with one type. Functions with type parameters, unsafe
//! functions, and types from other crates' private modules are checked by name at most.
#![allow(deprecated, unused, clippy::all)]

use std::any::Any;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ffi::OsString;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::io;
use std::net::{IpAddr, TcpStream};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::rc::Rc;
use std::thread::JoinHandle;
use std::time::Duration;
use std::vec::IntoIter;

use htdpc_graphics as gfx;
use htdpc_runtime::{self as rt, Runtime, Value};

fn any<T>() -> T {
    unreachable!("these checks are only compiled")
}

/// Uses each item of a module in every way that its released declaration allowed.
macro_rules! released {
    (in $($module:ident)::+;
     $($kind:ident $($name:ident)::+
       $(($($types:tt)*))? $([$($traits:tt)*])? $({$($fields:tt)*})? $(-> $result:ty)?;)*) => {
        const _: fn() = || {
            use $($module)::+::*;
            $(item!($kind $($name)::+
                $(($($types)*))? $([$($traits)*])? $({$($fields)*})? $(-> $result)?);)*
        };
    };
}

macro_rules! item {
    (fn $($name:ident)::+($($argument:ty),*) $(-> $result:ty)?) => {
        let _ $(: $result)? = $($name)::+($(any::<$argument>()),*);
    };
    (const $($name:ident)::+($type:ty)) => {
        let _: &$type = &$($name)::+;
    };
    (impl $name:ident [$($trait:ident),*]) => {{
        fn bounded<T: $($trait +)*>() {}
        bounded::<$name>();
    }};
    (struct $name:ident { $($field:tt: $type:ty),* }) => {
        let _ = $name { $($field: any::<$type>()),* };
    };
    // The public fields of a structure that also has private ones, and so may gain more.
    (fields $name:ident { $($field:tt: $type:ty),* }) => {
        $(let _: &$type = &any::<$name>().$field;)*
    };
    (enum $name:ident { $($variant:ident $({ $($field:tt: $type:ty),* })?),* }) => {
        $(let _ = $name::$variant $({ $($field: any::<$type>()),* })?;)*
        match any::<$name>() { $($name::$variant { .. } => {})* }
    };
}

mod compiler;
mod graphics;
mod paths;
mod runtime;
