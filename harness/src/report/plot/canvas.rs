//! Drawing in pixels, and the palette. No font is loaded, so text widths are generous estimates.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
pub use plotters::style::text_anchor::HPos;
use plotters::style::text_anchor::{Pos, VPos};

use crate::report::show::{Tone, plain};

// From Okabe and Ito's palette, whose colours stay apart in every common colour blindness.
pub const LOWER: RGBColor = RGBColor(0x00, 0x72, 0xb2);
pub const HIGHER: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
pub const SERIES: [RGBColor; 4] = [LOWER, HIGHER, INK, RGBColor(0x56, 0xb4, 0xe9)];

pub const INK: RGBColor = RGBColor(0x1c, 0x1e, 0x21);
pub const SOFT: RGBColor = RGBColor(0x70, 0x76, 0x7f);
pub const RULE: RGBColor = RGBColor(0xdd, 0xe0, 0xe4);
pub const STRIPE: RGBColor = RGBColor(0xf4, 0xf5, 0xf7);

pub const MARGIN: i32 = 12;
pub const ROW: i32 = 18;
pub const LEGEND_HEIGHT: i32 = 26;
const FONT_SIZE: f64 = 12.0;
const FAMILY: &str = "Helvetica, Arial, sans-serif";

/// The widest that a row's or column's name may be.
pub const LABEL_WIDTH: i32 = 300;

pub type Point = (i32, i32);

pub struct Canvas<'a> {
    pub area: DrawingArea<SVGBackend<'a>, Shift>,
}

#[derive(Clone, Copy)]
pub enum Marker {
    Dot(RGBColor),
    Ring,
    Diamond,
    Swatch(RGBColor),
}

pub fn svg((width, height): Point, draw: impl FnOnce(&Canvas<'_>) -> Result<()>) -> Result<String> {
    let mut text = String::new();
    let area =
        SVGBackend::with_string(&mut text, (width as u32, height as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let canvas = Canvas { area };
    draw(&canvas)?;
    canvas.area.present()?;
    drop(canvas);
    // Said once and not on every element, the defaults halve the file. Quotes in text are
    // escaped, so none of these can match there.
    let font = format!(" font-family=\"{FAMILY}\" font-size=\"{FONT_SIZE}\"");
    let defaults = [&font, " opacity=\"1\"", " stroke=\"none\"", " stroke-width=\"1\""];
    let text = defaults.iter().fold(text, |text, default| text.replace(default, ""));
    Ok(text.replacen("<svg", &format!("<svg{font}"), 1))
}

/// plotters divides the size by 1.24 when it writes SVG.
pub fn font(colour: RGBColor) -> TextStyle<'static> {
    (FAMILY, FONT_SIZE * 1.24).into_font().color(&colour)
}

pub fn colour_of(tone: Tone) -> RGBColor {
    match tone {
        Tone::Better => LOWER,
        Tone::Worse => HIGHER,
        Tone::Noise | Tone::Quiet => SOFT,
        Tone::Plain | Tone::Failed => INK,
    }
}

/// From white at 0 to `colour` at 1.
pub fn tint(colour: RGBColor, strength: f64) -> RGBColor {
    let mix = |channel: u8| (255.0 - (255.0 - f64::from(channel)) * strength).round() as u8;
    RGBColor(mix(colour.0), mix(colour.1), mix(colour.2))
}

pub fn text_width(text: &str) -> i32 {
    let ems = text.chars().map(|c| match c {
        'i' | 'j' | 'l' | 't' | 'f' | '.' | ',' | ':' | '/' | '(' | ')' | ' ' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 0.98,
        'A'..='Z' | '&' | '+' | '=' | '<' | '>' | '~' | '−' | '×' => 0.76,
        _ if c.is_ascii() => 0.61,
        _ => 1.0,
    });
    (ems.sum::<f64>() * FONT_SIZE).ceil() as i32
}

/// Cuts out the middle, since generated names differ at their ends.
pub fn fit(text: &str, width: i32) -> String {
    let text = plain(text);
    if text_width(&text) <= width {
        return text;
    }
    let letters: Vec<char> = text.chars().collect();
    let keeping = |each_end: usize| -> String {
        let (start, end) = (&letters[..each_end], &letters[letters.len() - each_end..]);
        start.iter().chain(&['…']).chain(end).collect()
    };
    let cuts = (0..=letters.len().min(width as usize) / 2).rev().map(keeping);
    cuts.into_iter().find(|cut| text_width(cut) <= width).unwrap_or_default()
}

pub fn widest<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> i32 {
    texts.into_iter().map(|text| text_width(text.as_ref())).max().unwrap_or(0)
}

pub fn legend_width(entries: &[(Marker, String)]) -> i32 {
    entries.iter().map(|(_, text)| 34 + text_width(text)).sum::<i32>() + 2 * MARGIN
}

impl Canvas<'_> {
    /// Centred vertically on `at`.
    pub fn text(&self, text: &str, at: Point, side: HPos, colour: RGBColor) -> Result<()> {
        self.styled(text, at, side, font(colour))
    }

    pub fn bold(&self, text: &str, at: Point, side: HPos) -> Result<()> {
        self.styled(text, at, side, font(INK).font.style(FontStyle::Bold).color(&INK))
    }

    /// Reads upwards from `at`.
    pub fn upright(&self, text: &str, at: Point) -> Result<()> {
        self.styled(text, at, HPos::Left, font(INK).transform(FontTransform::Rotate270))
    }

    fn styled(&self, text: &str, at: Point, side: HPos, style: TextStyle<'_>) -> Result<()> {
        if !text.is_empty() {
            self.area.draw_text(text, &style.pos(Pos::new(side, VPos::Center)), at)?;
        }
        Ok(())
    }

    pub fn line(&self, from: Point, to: Point, colour: RGBColor) -> Result<()> {
        Ok(self.area.draw(&PathElement::new([from, to], colour))?)
    }

    pub fn block(&self, from: Point, to: Point, colour: RGBColor) -> Result<()> {
        Ok(self.area.draw(&Rectangle::new([from, to], colour.filled()))?)
    }

    /// An arrowhead, for a value beyond the axis. `direction` is 1 or -1.
    pub fn arrow(&self, (x, y): Point, direction: i32, colour: RGBColor) -> Result<()> {
        let corners =
            [(x + 5 * direction, y), (x - 3 * direction, y - 5), (x - 3 * direction, y + 5)];
        Ok(self.area.draw(&Polygon::new(corners, colour.filled()))?)
    }

    pub fn marker(&self, marker: Marker, (x, y): Point) -> Result<()> {
        match marker {
            Marker::Dot(colour) => self.area.draw(&Circle::new((x, y), 4, colour.filled()))?,
            Marker::Ring => {
                self.area.draw(&Circle::new((x, y), 3, WHITE.filled()))?;
                self.area.draw(&Circle::new((x, y), 3, SOFT))?;
            }
            Marker::Diamond => {
                let corners = [(x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6), (x - 6, y)];
                self.area.draw(&PathElement::new(corners, INK))?;
            }
            Marker::Swatch(colour) => self.block((x - 7, y - 6), (x + 7, y + 6), colour)?,
        }
        Ok(())
    }

    /// One line along the top.
    pub fn legend(&self, entries: &[(Marker, String)]) -> Result<()> {
        let (mut x, y) = (MARGIN + 7, MARGIN + 4);
        for (marker, text) in entries {
            self.marker(*marker, (x, y))?;
            self.text(text, (x + 12, y), HPos::Left, SOFT)?;
            x += 34 + text_width(text);
        }
        Ok(())
    }
}
