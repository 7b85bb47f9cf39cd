//! The standard streams. The standard library converts between UTF-8 and a console's UTF-16.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::windows::io::{AsRawHandle, IntoRawHandle};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use windows_sys::Win32::Foundation::{HANDLE, WAIT_TIMEOUT};
use windows_sys::Win32::System::Console::{
    CONSOLE_SCREEN_BUFFER_INFO, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode,
    GetConsoleScreenBufferInfo, INPUT_RECORD, INPUT_RECORD_0, KEY_EVENT, KEY_EVENT_RECORD,
    KEY_EVENT_RECORD_0, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetConsoleMode,
    SetStdHandle, WriteConsoleInputW,
};
use windows_sys::Win32::System::Threading::WaitForSingleObject;

use super::checked;
use super::streams::{BorrowedStream, GLANCE};
use crate::platform::pending;

const CHUNK_BYTES: usize = 64 << 10;

fn handle_of(stream: BorrowedStream) -> Option<HANDLE> {
    if let BorrowedStream::Handle(handle) = stream { Some(handle.as_raw_handle()) } else { None }
}

/// The width of the terminal that `stream` is connected to.
pub fn terminal_width(stream: BorrowedStream) -> Option<usize> {
    let mut screen = CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: the handle is open, and the pointer is to a local.
    checked(unsafe { GetConsoleScreenBufferInfo(handle_of(stream)?, &mut screen) }).ok()?;
    usize::try_from(screen.srWindow.Right - screen.srWindow.Left + 1).ok()
}

/// Makes a terminal obey escape sequences, and says whether it does.
pub fn enable_escapes(terminal: BorrowedStream) -> bool {
    let mut mode = 0;
    // SAFETY: the handle is open, and the pointer is to a local.
    handle_of(terminal).is_some_and(|handle| unsafe {
        // A terminal that is no console, such as Git's, needs no asking.
        GetConsoleMode(handle, &mut mode) == 0
            || SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0
    })
}

#[derive(Clone, Copy, Debug)]
pub enum StandardStream {
    Input,
    Output,
    Error,
}

/// Points one of the standard streams at the null device.
pub fn silence(stream: StandardStream) -> io::Result<()> {
    let null = File::options().read(true).write(true).open(r"\\.\NUL")?;
    let which = match stream {
        StandardStream::Input => STD_INPUT_HANDLE,
        StandardStream::Output => STD_OUTPUT_HANDLE,
        StandardStream::Error => STD_ERROR_HANDLE,
    };
    // SAFETY: the handle is never closed.
    checked(unsafe { SetStdHandle(which, null.into_raw_handle()) })
}

thread_local! {
    /// A read that an interrupt left unfinished. What it gets belongs to the next call.
    static READER: Cell<Option<JoinHandle<io::Result<Vec<u8>>>>> = const { Cell::new(None) };
}

/// The next bytes of standard input, or none at its end. An interrupt makes it fail with
/// [`io::ErrorKind::Interrupted`]. Nothing stops every kind of read, so a thread does the reading.
pub fn read_input() -> io::Result<Vec<u8>> {
    let reader = READER.take().map_or_else(|| thread::Builder::new().spawn(read_chunk), Ok)?;
    while !ends_within(&reader, GLANCE) {
        if pending::get().is_some() {
            // A read that stayed on the console would take the line that is meant for a prompt.
            if press_enter().is_err() || !ends_within(&reader, Duration::from_secs(1)) {
                READER.set(Some(reader));
            }
            return Err(io::ErrorKind::Interrupted.into());
        }
    }
    reader.join().expect("reading does not panic")
}

fn ends_within<T>(thread: &JoinHandle<T>, time: Duration) -> bool {
    // SAFETY: the handle is open.
    unsafe { WaitForSingleObject(thread.as_raw_handle(), time.as_millis() as u32) != WAIT_TIMEOUT }
}

/// Ends a read of the console. It fails if standard input is something else.
fn press_enter() -> io::Result<()> {
    let key = KEY_EVENT_RECORD {
        bKeyDown: 1,
        wRepeatCount: 1,
        wVirtualKeyCode: '\r' as u16,
        uChar: KEY_EVENT_RECORD_0 { UnicodeChar: '\r' as u16 },
        ..KEY_EVENT_RECORD::default()
    };
    let event =
        INPUT_RECORD { EventType: KEY_EVENT as u16, Event: INPUT_RECORD_0 { KeyEvent: key } };
    // SAFETY: the pointers are to one event and to a count.
    checked(unsafe { WriteConsoleInputW(io::stdin().as_raw_handle(), &event, 1, &mut 0) })
}

fn read_chunk() -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; CHUNK_BYTES];
    let count = io::stdin().read(&mut bytes)?;
    bytes.truncate(count);
    if io::stdin().is_terminal() {
        // The Enter key gives two characters.
        bytes.retain(|&byte| byte != b'\r');
    }
    Ok(bytes)
}
