//! Reading the pixels of a bitmap that has been moved, turned or scaled.

use crate::bitmap::Bitmap;
use crate::color::pixel::{self, Pixel};
use crate::geometry::{Affine, Spot};

pub struct Sampler<'a> {
    bitmap: &'a Bitmap,
    placement: Affine,
    /// From the canvas back to the bitmap.
    inverse: Affine,
    /// Whether the bitmap's pixels lie exactly on the canvas's.
    direct: bool,
    /// The samples to take across and down for each pixel: more than one when shrinking.
    samples: [u32; 2],
}

/// A pixel with sixteen bits for each channel, so that it can be weighted.
type Wide = u64;

const CHANNELS: Wide = 0x00ff_00ff_00ff_00ff;

impl Sampler<'_> {
    const MAX_SAMPLES: u32 = 16;

    pub fn new(bitmap: &Bitmap, placement: Affine) -> Sampler<'_> {
        let Affine { origin, x_step, y_step } = placement;
        let inverse = placement.inverse();
        let direct = (x_step, y_step) == (Spot::new(1, 0), Spot::new(0, 1))
            && origin == origin.map(f64::floor);
        let samples = [inverse.x_step, inverse.y_step]
            .map(|step| ((step.length() + 0.6) as u32).clamp(1, Sampler::MAX_SAMPLES));
        Sampler { bitmap, placement, inverse, direct, samples }
    }

    /// The whole pixels of the canvas that the bitmap can affect.
    pub fn extent(&self) -> (Spot, Spot) {
        let blur = if self.direct { 0.0 } else { 0.5 };
        let (right, bottom) = (self.bitmap.width() as f64, self.bitmap.height() as f64);
        let (near, right, bottom) = (-blur, right + blur, bottom + blur);
        let corners = [(near, near), (right, near), (right, bottom), (near, bottom)];
        let (min, max) = Spot::extent(corners.map(|(x, y)| self.placement.apply(Spot::new(x, y))));
        (min.map(f64::floor), max.map(f64::ceil))
    }

    /// Lays the bitmap over a run of the canvas that starts at `column`.
    pub fn blend(&self, row: usize, column: usize, run: &mut [Pixel], coverage: u8) {
        let lay = |top: Pixel, under: &mut Pixel| {
            let top = if coverage == u8::MAX { top } else { pixel::fade(top, coverage) };
            *under = pixel::over(top, *under);
        };
        let mut corner = self.inverse.apply(Spot::new(column as f64, row as f64));
        if self.direct {
            let start = corner.y as usize * self.bitmap.width() + corner.x as usize;
            self.bitmap.pixels()[start..].iter().zip(run).for_each(|(&top, under)| lay(top, under));
            return;
        }
        for under in run {
            lay(narrow(self.average(corner)), under);
            corner = corner + self.inverse.x_step;
        }
    }

    /// The mean colour under the canvas pixel whose top-left corner falls at `corner`.
    #[inline]
    fn average(&self, corner: Spot) -> Wide {
        let Affine { x_step, y_step, .. } = self.inverse;
        let [across, down] = self.samples;
        let count = across * down;
        if count == 1 {
            return self.interpolate(corner + (x_step + y_step) * 0.5);
        }
        let share = |index: u32, of: u32| (f64::from(index) + 0.5) / f64::from(of);
        let spots = (0..count).map(|n| {
            corner + x_step * share(n % across, across) + y_step * share(n / across, down)
        });
        let sum: Wide = spots.map(|spot| self.interpolate(spot)).sum();
        let mean = |shift: u32| Wide::from(u32::from((sum >> shift) as u16) / count) << shift;
        mean(0) | mean(16) | mean(32) | mean(48)
    }

    /// Blends the four pixels nearest to a spot. Outside the bitmap they are transparent.
    #[inline]
    fn interpolate(&self, spot: Spot) -> Wide {
        // In 256ths of a pixel, counted from the middle of the pixel before the first.
        let [x, y] = [spot.x, spot.y].map(|at| (at * 256.0 + 128.5) as i64);
        let (width, height) = (self.bitmap.width() as u64, self.bitmap.height() as u64);
        let at = |right: i64, down: i64| {
            let (column, row) = (((x >> 8) - 1 + right) as u64, ((y >> 8) - 1 + down) as u64);
            let inside = column < width && row < height;
            if inside { widen(self.bitmap.pixels()[(row * width + column) as usize]) } else { 0 }
        };
        let mix = |a: Wide, b: Wide, position: i64| {
            let share = position as Wide & 0xff;
            (a * (256 - share) + b * share) >> 8 & CHANNELS
        };
        mix(mix(at(0, 0), at(1, 0), x), mix(at(0, 1), at(1, 1), x), y)
    }
}

#[inline]
fn widen(pixel: Pixel) -> Wide {
    (Wide::from(pixel) | Wide::from(pixel) << 24) & CHANNELS
}

#[inline]
fn narrow(wide: Wide) -> Pixel {
    (wide | wide >> 24) as Pixel
}
