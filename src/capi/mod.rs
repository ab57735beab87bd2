//! The C interface: ecCodes' GRIB functions under both of their prefixes, and our own.
//!
//! Parameters are typed so that the caller's promises are made once, at the boundary: a pointer to
//! one object is an `Option<&T>`, a string is a [`Text`](arguments::Text), and an object that
//! changes owner is an `Option<Box<T>>`. Only arrays and streams remain raw pointers.

#![expect(unsafe_code, reason = "this is the boundary with C")]

/// Exports functions to C under their own names, and under the name in `#[also(..)]`.
///
/// Each stays an ordinary Rust function too. Calls between them go to that, never through the
/// dynamic linker, which might bind them to an ecCodes that the process has also loaded.
///
/// From C it runs in the default floating-point mode. `#[mode(any)]` skips the change of mode, for
/// a function that does no arithmetic.
macro_rules! export {
    ($(
        $(#[doc = $doc:literal])+
        $(#[also($twin:ident)])?
        $(#[mode($mode:ident)])?
        unsafe fn $name:ident $parameters:tt $(-> $result:ty)? $body:block
    )+) => {$(
        $(#[doc = $doc])+
        #[allow(clippy::too_many_arguments, reason = "ecCodes sets the signature")]
        pub(crate) unsafe fn $name $parameters $(-> $result)? $body

        $crate::capi::export!(@symbols $name [$name $($twin)?] [$($mode)?] $parameters ($($result)?));
    )+};
    (@symbols $name:ident [$($symbol:ident)+] $mode:tt $parameters:tt $result:tt) => {
        $($crate::capi::export!(@symbol $name $symbol $mode $parameters $result);)+
    };
    (@symbol $name:ident $symbol:ident $mode:tt ($($argument:ident: $type:ty),* $(,)?) ($($result:ty)?)) => {
        const _: () = {
            #[unsafe(export_name = stringify!($symbol))]
            unsafe extern "C" fn exported($($argument: $type),*) $(-> $result)? {
                // SAFETY: the caller in C makes the promises that the header asks for.
                let call = move || unsafe { $name($($argument),*) };
                $crate::capi::export!(@call $mode call)
            }
        };
    };
    (@call [] $call:ident) => { $crate::float_mode::in_default($call) };
    (@call [any] $call:ident) => { $call() };
}

pub(crate) use export;

mod arguments;
mod batch;
mod c_file;
mod calendar;
mod constants;
mod context;
mod copy;
mod dump;
mod error_codes;
mod fieldset;
mod fortran;
mod get;
mod guard;
mod handle;
mod index;
mod internals;
mod keys_iterator;
mod loan;
mod logging;
mod misaligned;
mod multi_handle;
mod nearest;
mod other_products;
mod points;
mod products;
mod raw_read;
mod read;
mod set;
mod spec;
mod values_list;
mod version;

pub use error_codes::error_text;
pub(crate) use guard::caught;

/// What a file of exports needs.
pub(crate) mod prelude {
    pub(crate) use std::ffi::{c_char, c_int, c_long, c_uchar, c_ulong, c_void};

    pub(crate) use libc::{FILE, off_t};

    pub(crate) use super::arguments::{Text, give_array, give_text, input, need, output, store};
    pub(crate) use super::context::Context;
    pub(crate) use super::guard::{delete, guard, guard_new, guard_value};
    pub(crate) use super::handle::{Handle, message, message_mut};
    pub(crate) use crate::error::{Result, error, fail};
}
