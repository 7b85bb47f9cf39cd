//! The calling convention of the functions that generated code calls. It is C's, except on Windows,
//! where generated code keeps to System V and so is the same as on Linux.

/// Gives that convention to a function, or to the type of a pointer to one.
///
/// ```
/// use htdpc_runtime::native_abi;
///
/// native_abi!(fn twice(n: u64) -> u64 { 2 * n });
/// let pointer: native_abi!(fn(u64) -> u64) = twice;
/// assert_eq!(pointer(21), 42);
/// ```
#[cfg(not(windows))]
#[doc(hidden)]
#[macro_export]
macro_rules! native_abi {
    ($($function:tt)*) => { $crate::with_abi! { "C-unwind" $($function)* } };
}

#[cfg(windows)]
#[doc(hidden)]
#[macro_export]
macro_rules! native_abi {
    ($($function:tt)*) => { $crate::with_abi! { "sysv64-unwind" $($function)* } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! with_abi {
    ($abi:literal fn $($rest:tt)*) => { extern $abi fn $($rest)* };
    ($abi:literal unsafe fn $($rest:tt)*) => { unsafe extern $abi fn $($rest)* };
    ($abi:literal $(#[$attribute:meta])* $visibility:vis fn $($rest:tt)*) => {
        $(#[$attribute])* $visibility extern $abi fn $($rest)*
    };
    ($abi:literal $(#[$attribute:meta])* $visibility:vis unsafe fn $($rest:tt)*) => {
        $(#[$attribute])* $visibility unsafe extern $abi fn $($rest)*
    };
}
