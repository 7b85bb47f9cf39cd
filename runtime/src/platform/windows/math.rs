//! Takes the place of MinGW's elementary functions. Its sine and cosine lose every digit for a large
//! angle, its `pow` loses several for a whole exponent, and others often miss the last. These round
//! correctly, as glibc's nearly always do.
//!
//! The linker prefers them to MinGW's, so every crate's `f64::sin` comes here.

macro_rules! replace {
    ($($name:ident($($parameter:ident),*) = $exact:ident;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name($($parameter: f64),*) -> f64 {
            pxfm::$exact($($parameter),*)
        }
    )*};
}

replace! {
    sin(x) = f_sin;
    cos(x) = f_cos;
    tan(x) = f_tan;
    asin(x) = f_asin;
    acos(x) = f_acos;
    atan(x) = f_atan;
    atan2(y, x) = f_atan2;
    exp(x) = f_exp;
    log(x) = f_log;
    pow(x, y) = f_pow;
    hypot(x, y) = f_hypot;
}

/// LLVM calls this for the sine and cosine of one angle.
#[unsafe(no_mangle)]
unsafe extern "C" fn sincos(angle: f64, sine: *mut f64, cosine: *mut f64) {
    // SAFETY: C requires that both can be written to.
    unsafe { (*sine, *cosine) = pxfm::f_sincos(angle) };
}

/// MinGW has this in the same object as `sincos`, so to link it would define that twice.
#[unsafe(no_mangle)]
unsafe extern "C" fn sincosf(angle: f32, sine: *mut f32, cosine: *mut f32) {
    // SAFETY: as above.
    unsafe { (*sine, *cosine) = pxfm::f_sincosf(angle) };
}
