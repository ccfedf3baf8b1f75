//! A small chart of values against commits.

use anyhow::Result;
use itertools::Itertools;
use plotters::prelude::PathElement;

use super::git::{Logged, short};
use crate::report::canvas::{self, HPos, INK, Point, RULE, SOFT};

const SIZE: Point = (370, 140);
const LEFT: i32 = 76;
const RIGHT: i32 = SIZE.0 - 10;
const TOP: i32 = 12;
const BOTTOM: i32 = SIZE.1 - 32;

/// The axis spans at least this share of the values, so that a tiny change looks tiny.
const LEAST_SPAN: f64 = 0.04;

pub struct Chart<'a> {
    commits: &'a [Logged],
    /// Each is values by their commit's place. A new version of a program starts a new line.
    lines: &'a [&'a [(usize, f64)]],
    low: f64,
    high: f64,
}

impl<'a> Chart<'a> {
    pub fn new(commits: &'a [Logged], lines: &'a [&'a [(usize, f64)]]) -> Chart<'a> {
        let values = lines.iter().copied().flatten().map(|&(_, value)| value);
        let (low, high) = values.minmax().into_option().unwrap_or_default();
        let pad = ((LEAST_SPAN * high - (high - low)) / 2.0).max(0.0);
        let high = if high == 0.0 { 1.0 } else { high + pad };
        Chart { commits, lines, low: low - pad, high }
    }

    pub fn position(&self, (place, value): (usize, f64)) -> Point {
        let along = place as f64 / (self.commits.len() - 1).max(1) as f64;
        let up = (value - self.low) / (self.high - self.low);
        (
            LEFT + (along * f64::from(RIGHT - LEFT)) as i32,
            BOTTOM - (up * f64::from(BOTTOM - TOP)) as i32,
        )
    }

    /// `overlay` is SVG that goes on top, since plotters cannot draw a link.
    pub fn draw(&self, label: impl Fn(f64) -> String, overlay: &str) -> Result<String> {
        let svg = canvas::svg(SIZE, |canvas| {
            for value in [self.low, self.low.midpoint(self.high), self.high] {
                let (_, y) = self.position((0, value));
                canvas.line((LEFT, y), (RIGHT, y), RULE)?;
                canvas.text(&label(value), (LEFT - 8, y), HPos::Right, SOFT)?;
            }
            let ends = [
                (self.commits.first(), LEFT, HPos::Left),
                (self.commits.last(), RIGHT, HPos::Right),
            ];
            for (commit, x, side) in ends {
                let id = commit.map_or("", |commit| short(&commit.id));
                canvas.text(id, (x, BOTTOM + 18), side, SOFT)?;
            }
            for line in self.lines {
                match &self.outline(line)[..] {
                    &[(x, y)] => canvas.block((x - 2, y - 2), (x + 2, y + 2), INK)?,
                    path => canvas.area.draw(&PathElement::new(path, INK))?,
                }
            }
            Ok(())
        })?;
        Ok(svg.replace("</svg>", &format!("{overlay}</svg>")))
    }

    /// Of the points in one column of pixels, only the highest and lowest show.
    fn outline(&self, line: &[(usize, f64)]) -> Vec<Point> {
        let points: Vec<Point> = line.iter().map(|&point| self.position(point)).collect();
        let mut outline = Vec::new();
        for column in points.chunk_by(|a, b| a.0 == b.0) {
            let (a, b) = column.iter().position_minmax().into_option().unwrap_or_default();
            outline.extend([column[a.min(b)], column[a.max(b)]]);
        }
        outline.dedup();
        outline
    }
}
