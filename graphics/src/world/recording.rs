//! Saving a world's pictures as an animated GIF. A frame holds only the rectangle that changed.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::time::Duration;

use gif::{DisposalMethod, Encoder, Frame, Repeat};
use htdpc_runtime::platform;

use crate::color::pixel::Pixel;

/// GIF counts time in hundredths of a second, and viewers slow down any frame shorter than this.
const SHORTEST_DELAY: u64 = 2;
/// The last picture stays at least this long before the animation starts again.
const FINAL_DELAY: u64 = 100;
/// From 1, the best colours, to 30, the fastest.
const QUANTIZER_SPEED: i32 = 20;

pub struct Recording {
    encoder: Encoder<BufWriter<BoundedFile>>,
    width: usize,
    /// What a viewer shows after the frames so far.
    written: Vec<Pixel>,
    /// The latest picture and its time. How long it stays is not yet known.
    latest: Option<(Vec<Pixel>, u64)>,
}

/// Keeps to the limit on the size of a graded program's files.
struct BoundedFile(File);

impl Write for BoundedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        platform::write_to_file(&self.0, bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Recording {
    pub fn new(file: File, [width, height]: [u16; 2]) -> io::Result<Recording> {
        let mut encoder = Encoder::new(BufWriter::new(BoundedFile(file)), width, height, &[])
            .map_err(io::Error::other)?;
        encoder.set_repeat(Repeat::Infinite).map_err(io::Error::other)?;
        Ok(Recording { encoder, width: width.into(), written: Vec::new(), latest: None })
    }

    /// `pixels` are opaque.
    pub fn add(&mut self, pixels: Vec<Pixel>, time: Duration) -> io::Result<()> {
        let now = hundredths(time);
        self.latest = Some(match self.latest.take() {
            Some((shown, since)) if shown == pixels || now < since + SHORTEST_DELAY => {
                (pixels, since)
            }
            Some((shown, since)) => {
                self.write(shown, now - since)?;
                (pixels, now)
            }
            None => (pixels, now),
        });
        Ok(())
    }

    pub fn finish(mut self, time: Duration) -> io::Result<()> {
        if let Some((shown, since)) = self.latest.take() {
            self.write(shown, hundredths(time).saturating_sub(since).max(FINAL_DELAY))?;
        }
        self.encoder.into_inner().map_err(io::Error::other)?.flush()
    }

    fn write(&mut self, pixels: Vec<Pixel>, delay: u64) -> io::Result<()> {
        let (columns, rows) = self.changed_area(&pixels);
        let area = pixels.chunks(self.width).take(rows.end).skip(rows.start);
        let samples: Vec<u8> = (area.flat_map(|row| &row[columns.clone()]))
            .flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1))
            .collect();
        let (width, height) = (columns.len() as u16, rows.len() as u16);
        let frame = Frame {
            left: columns.start as u16,
            top: rows.start as u16,
            delay: delay.try_into().unwrap_or(u16::MAX),
            dispose: DisposalMethod::Keep,
            ..Frame::from_rgb_speed(width, height, &samples, QUANTIZER_SPEED)
        };
        self.written = pixels;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }

    /// The columns and the rows around every changed pixel. There is at least one of each.
    fn changed_area(&self, pixels: &[Pixel]) -> (Range<usize>, Range<usize>) {
        let changed = (0..pixels.len()).filter(|&at| self.written.get(at) != Some(&pixels[at]));
        let points = changed.map(|at| (at % self.width, at / self.width));
        let hull = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        let areas = points.map(|(x, y)| (x..x + 1, y..y + 1));
        areas.reduce(|a, b| (hull(a.0, b.0), hull(a.1, b.1))).unwrap_or((0..1, 0..1))
    }
}

fn hundredths(time: Duration) -> u64 {
    (time.as_millis() / 10).min(u32::MAX.into()) as u64
}
