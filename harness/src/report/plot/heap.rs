//! Live heap against allocation: a small chart for each of a few programs.

use anyhow::Result;
use indexmap::IndexSet;
use plotters::prelude::*;

use super::canvas::{self, *};
use crate::analyse::{Dataset, Pair};
use crate::config::Unit;
use crate::report::show::{program_name, quantity, variant_name};

const MOST_PROGRAMS: usize = 6;
const ACROSS: usize = 3;
const CHART: Point = (360, 230);

/// A variant's place in the legend, and its points.
type Curve<'a> = (usize, &'a [(u64, u64)]);

pub fn draw(data: &Dataset, pairs: &[Pair]) -> Result<Option<String>> {
    let compared = pairs.iter().flat_map(|pair| [pair.baseline, pair.variant]);
    let mut variants: IndexSet<usize> = compared.chain([data.baseline]).collect();
    variants.retain(|&variant| data.heap.keys().any(|&(_, profiled)| profiled == variant));
    variants.truncate(SERIES.len());
    let curves = |program: usize| -> Vec<Curve<'_>> {
        let found =
            |(at, &variant): (usize, &usize)| Some((at, &data.heap.get(&(program, variant))?[..]));
        variants.iter().enumerate().filter_map(found).collect()
    };
    let mut charts: Vec<_> = (0..data.info.programs.len()).map(|p| (p, curves(p))).collect();
    charts.retain(|(_, curves)| !curves.is_empty());
    charts.sort_by_key(|(_, curves)| {
        let peaks = || curves.iter().map(|(_, points)| peak(points));
        let (least, most) = (peaks().min().unwrap_or(0), peaks().max().unwrap_or(0));
        std::cmp::Reverse((most - least, most))
    });
    charts.truncate(MOST_PROGRAMS);
    if charts.is_empty() {
        return Ok(None);
    }
    let entry =
        |(&variant, colour)| (Marker::Swatch(colour), fit(variant_name(data, variant), 220));
    let legend: Vec<_> = variants.iter().zip(SERIES).map(entry).collect();
    let top = MARGIN + LEGEND_HEIGHT;
    let width = (charts.len().min(ACROSS) as i32 * CHART.0).max(legend_width(&legend));
    let height = top + charts.len().div_ceil(ACROSS) as i32 * CHART.1;
    let svg = canvas::svg((width, height), |canvas| {
        canvas.legend(&legend)?;
        for (at, (program, curves)) in charts.iter().enumerate() {
            let corner = ((at % ACROSS) as i32 * CHART.0, top + (at / ACROSS) as i32 * CHART.1);
            let title = fit(&program_name(data, *program), CHART.0 - 130);
            canvas.bold(&title, (corner.0 + 84, corner.1 + 8), HPos::Left)?;
            chart(canvas, corner, curves)?;
        }
        Ok(())
    });
    svg.map(Some)
}

fn peak(points: &[(u64, u64)]) -> u64 {
    points.iter().map(|&(_, live)| live).max().unwrap_or(0)
}

fn chart(canvas: &Canvas<'_>, corner: Point, curves: &[Curve<'_>]) -> Result<()> {
    let points = || curves.iter().flat_map(|(_, points)| points.iter());
    let allocated = points().map(|point| point.0).fold(10, u64::max) as f64;
    let live = points().map(|point| point.1).fold(10, u64::max) as f64;
    let area = canvas.area.clone().shrink(corner, CHART);
    let mut chart = ChartBuilder::on(&area)
        .margin_top(24)
        .margin_right(30)
        .margin_bottom(8)
        .margin_left(4)
        .x_label_area_size(40)
        .y_label_area_size(80)
        .build_cartesian_2d(0.0..allocated * 1.01, 0.0..live * 1.08)?;
    let bytes =
        |&amount: &f64| if amount == 0.0 { "0".to_owned() } else { quantity(amount, Unit::Bytes) };
    chart
        .configure_mesh()
        .x_labels(4)
        .y_labels(5)
        .max_light_lines(0)
        .bold_line_style(RULE)
        .axis_style(SOFT)
        .label_style(font(SOFT))
        .x_label_formatter(&bytes)
        .y_label_formatter(&bytes)
        .x_desc("allocated")
        .y_desc("live")
        .draw()?;
    // Each line is thinner than the last, so that one that lies on another leaves it visible.
    for (drawn, &(variant, points)) in curves.iter().enumerate() {
        let style = SERIES[variant].stroke_width((curves.len() - drawn).min(3) as u32);
        let points = points.iter().map(|&(allocated, live)| (allocated as f64, live as f64));
        chart.draw_series(LineSeries::new([(0.0, 0.0)].into_iter().chain(points), style))?;
    }
    Ok(())
}
