//! Pixels and text, with a caption above the drawing.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use super::caption::Caption;
use super::palette::{Colour, is_dark, mixed};
use crate::failure::{Failure, Outcome};

pub const INK: Colour = [30; 3];
pub const PAPER: Colour = [255; 3];

// The margins around the drawing.
const LEFT: i32 = 70;
const RIGHT: i32 = 150;
const BOTTOM: i32 = 62;

pub const TICK: i32 = 5;
/// The distance between two lines of labels.
pub const LINE: i32 = 19;
/// The width of a letter in a label.
pub const LETTER: i32 = get_raster_width(FontWeight::Regular, RasterHeight::Size16) as i32;

/// A position in pixels, to the right and down. The middle of the first pixel is at 0.5, 0.5.
pub type Point = [f64; 2];

/// Which part of a text lies at its anchor.
#[derive(Clone, Copy)]
pub enum Align {
    Start = 0,
    Middle = 1,
    End = 2,
}

/// A picture whose coordinates start at the top left corner of the drawing, within the margins.
pub struct Canvas {
    size: [i32; 2],
    top: i32,
    pixels: Vec<Colour>,
    /// The colour of the first line at each pixel. Later ones must not take that line for dark ground.
    inks: Vec<Option<Colour>>,
}

impl Canvas {
    /// How wide the drawing can be in a picture of this width.
    pub fn room(width: u16) -> i32 {
        i32::from(width) - LEFT - RIGHT
    }

    /// A picture with its caption, and room for a drawing that is so high.
    pub fn new(width: u16, down: i32, caption: &Caption) -> Self {
        let mut lines = Vec::new();
        for (text, size, height) in [
            (caption.title.clone(), RasterHeight::Size20, LINE + 5),
            (caption.details.join(", "), RasterHeight::Size16, LINE),
            (caption.times.join(", "), RasterHeight::Size16, LINE),
            (caption.arrows.join(", "), RasterHeight::Size16, LINE),
        ] {
            let letters = (i32::from(width) - LEFT - 10) as usize
                / get_raster_width(FontWeight::Regular, size);
            lines.extend(wrapped(&text, letters, 3).into_iter().map(|line| (line, size, height)));
        }
        let top = 26 + lines.iter().map(|line| line.2).sum::<i32>();
        let size = [width.into(), top + down + BOTTOM];
        let count = (size[0] * size[1]) as usize;
        let mut canvas = Self { size, top, pixels: vec![PAPER; count], inks: vec![None; count] };
        let mut y = 24 - top;
        for (line, size, height) in lines {
            canvas.write([0, y], Align::Start, &line, size);
            y += height;
        }
        canvas
    }

    /// How many letters of a label fit between a column and the picture's right edge.
    pub fn letters_from(&self, x: i32) -> usize {
        ((self.size[0] - LEFT - x) / LETTER).max(1) as usize
    }

    fn index(&self, [x, y]: [i32; 2]) -> Option<usize> {
        let (x, y) = (x + LEFT, y + self.top);
        let is_within = (0..self.size[0]).contains(&x) && (0..self.size[1]).contains(&y);
        is_within.then(|| (y * self.size[0] + x) as usize)
    }

    /// Mixes a line into a pixel, in ink, or in white where the ground is dark.
    pub fn stroke(&mut self, at: [i32; 2], opacity: f64) {
        if let Some(index) = self.index(at) {
            let pixel = &mut self.pixels[index];
            let ink = *self.inks[index].get_or_insert(if is_dark(*pixel) { PAPER } else { INK });
            *pixel = mixed(*pixel, ink, opacity);
        }
    }

    /// Mixes `colour` into a pixel, with an opacity from 0 to 1.
    pub fn blend(&mut self, at: [i32; 2], colour: Colour, opacity: f64) {
        if let Some(index) = self.index(at) {
            let pixel = &mut self.pixels[index];
            *pixel = if opacity < 1.0 { mixed(*pixel, colour, opacity) } else { colour };
        }
    }

    /// Covers the rectangle between two corners, both included.
    pub fn fill(&mut self, from: [i32; 2], to: [i32; 2], colour: Colour) {
        for y in from[1]..=to[1] {
            (from[0]..=to[0]).for_each(|x| self.blend([x, y], colour, 1.0));
        }
    }

    /// Draws a line just outside a rectangle.
    pub fn frame(&mut self, [left, top]: [i32; 2], [across, down]: [i32; 2]) {
        for (x, y) in [(left - 1, top - 1), (left + across, top + down)] {
            self.fill([x, top - 1], [x, top + down], INK);
            self.fill([left - 1, y], [left + across, y], INK);
        }
    }

    /// Writes a line of text, whose middle is at the anchor's height.
    pub fn label(&mut self, anchor: [i32; 2], align: Align, text: &str) {
        self.write(anchor, align, text, RasterHeight::Size16);
    }

    /// Writes a label around a pixel, on a patch of paper so that it can be read on any colour.
    pub fn tag(&mut self, [x, y]: [i32; 2], text: &str) {
        let half = text.chars().count() as i32 * LETTER / 2 + 1;
        for row in y - 7..=y + 6 {
            (x - half..=x + half).for_each(|column| self.blend([column, row], PAPER, 0.8));
        }
        self.label([x, y], Align::Middle, text);
    }

    fn write(&mut self, at: [i32; 2], align: Align, text: &str, size: RasterHeight) {
        let advance = get_raster_width(FontWeight::Regular, size) as i32;
        let glyph = |character| get_raster(character, FontWeight::Regular, size);
        let glyphs = text.chars().filter_map(|character| glyph(character).or_else(|| glyph('?')));
        let glyphs: Vec<_> = glyphs.take((self.size[0] / advance) as usize).collect();
        let left = at[0] - advance * glyphs.len() as i32 * align as i32 / 2;
        for (glyph, position) in glyphs.iter().zip(0..) {
            for (row, y) in glyph.rows().zip(at[1] - size.val() as i32 / 2..) {
                for (&opacity, x) in row.iter().zip(left + position * advance..) {
                    self.blend([x, y], INK, f64::from(opacity) / 255.0);
                }
            }
        }
    }

    pub fn into_png(self) -> Outcome<Vec<u8>> {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixels.as_flattened())?;
            writer.finish()
        });
        written.map_err(|error| Failure::new(format!("can't make the PNG: {error}")))?;
        Ok(png)
    }
}

/// Breaks a text at spaces into at most `most` lines of so many letters.
pub fn wrapped(text: &str, letters: usize, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < letters => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1] += "...";
    }
    lines
}
