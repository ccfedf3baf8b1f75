//! Aligned text, coloured if that is wanted.

use console::{Alignment, Style, measure_text_width, pad_str};

use super::{groups, split};
use crate::analyse::Threshold;
use crate::report::Report;
use crate::report::method::LEGEND;
use crate::report::model::{Kind, Section, Table};
use crate::report::show::{Shown, Tone, plain};

const GAP: usize = 3;

/// Sentences wrap here even in a wider window.
const PROSE_WIDTH: usize = 100;

/// For output that is not going to a window.
const DEFAULT_WIDTH: usize = 160;

struct Screen {
    text: String,
    colour: bool,
    width: usize,
}

pub fn render(report: &Report, colour: bool, width: Option<u16>) -> String {
    let mut screen = Screen::new(colour, width);
    screen.title(&report.title);
    for finding in &report.findings {
        screen.paragraph("- ", finding, &Style::new());
    }
    for table in report.tables.iter().filter(|table| table.section == Section::Results) {
        screen.text.push('\n');
        screen.table(table, report.threshold);
    }
    if report.threshold.comparisons > 0 {
        screen.text.push('\n');
        screen.paragraph("", LEGEND, &Style::new().dim());
    }
    screen.text
}

/// One table on its own, without colour.
pub fn render_table(table: &Table) -> String {
    let mut screen = Screen::new(false, None);
    screen.table(table, Threshold::over(table.changes()));
    screen.text
}

impl Screen {
    fn new(colour: bool, width: Option<u16>) -> Screen {
        let width = width.map_or(DEFAULT_WIDTH, usize::from).max(40);
        Screen { text: String::new(), colour, width }
    }

    fn paint(&self, text: &str, style: &Style) -> String {
        style.clone().force_styling(self.colour).apply_to(text).to_string()
    }

    fn line(&mut self, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
    }

    fn title(&mut self, title: &str) {
        self.paragraph("", title, &Style::new().bold());
    }

    /// Lines after the first are indented as far as `lead` reaches.
    fn paragraph(&mut self, lead: &str, text: &str, style: &Style) {
        let indent = measure_text_width(lead);
        let room = self.width.min(PROSE_WIDTH).saturating_sub(indent);
        let mut lines: Vec<String> = Vec::new();
        for word in plain(text).split_whitespace() {
            match lines.last_mut() {
                Some(line) if measure_text_width(line) + measure_text_width(word) < room => {
                    *line = format!("{line} {word}");
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for (at, line) in lines.iter().enumerate() {
            let lead = if at == 0 { lead.to_owned() } else { " ".repeat(indent) };
            self.line(&format!("{lead}{}", self.paint(line, style)));
        }
    }

    fn table(&mut self, table: &Table, threshold: Threshold) {
        self.title(&table.title);
        let (mut rows, brief) = (table.show(threshold), table.brief_rows().len());
        rows.drain(brief..table.rows.len());
        if table.headings.iter().any(|heading| heading.is_numeric()) {
            let columns = 0..table.headings.len();
            let columns: Vec<Vec<String>> =
                columns.map(|at| self.column(table, &rows, at)).collect();
            let widths = widths(table, &columns);
            let spaced: Vec<usize> = widths.iter().map(|width| width + GAP).collect();
            for (at, part) in split(table, &spaced, self.width + GAP).iter().enumerate() {
                self.text += if at > 0 { "\n" } else { "" };
                self.grid(table, &columns, &widths, part, brief);
            }
        } else {
            rows.iter().for_each(|row| self.item(table, row));
        }
        if brief < table.rows.len() {
            let more = format!("{} more rows are in the report.", table.rows.len() - brief);
            self.paragraph("", &more, &Style::new().dim());
        }
        self.paragraph("", &table.notes.join(" "), &Style::new().dim());
    }

    /// A row of names and sentences, as a list item.
    fn item(&mut self, table: &Table, row: &[Shown]) {
        let of_kind = |kind| row.iter().zip(&table.headings).filter(move |(_, h)| h.kind == kind);
        let names = of_kind(Kind::Name).map(|(name, _)| self.paint(&name.text, &style(name.tone)));
        self.line(&format!("- {}", names.collect::<Vec<_>>().join(", ")));
        for (sentence, _) in of_kind(Kind::Prose) {
            self.paragraph("    ", &sentence.text, &Style::new());
        }
    }

    /// Intervals are padded to one width, so that the values before them line up.
    fn column(&self, table: &Table, rows: &[Vec<Shown>], at: usize) -> Vec<String> {
        let widest = rows.iter().filter_map(|row| Some(row[at].interval.as_ref()?.len() + 1)).max();
        let cell = |row: &Vec<Shown>| {
            let Shown { text, interval, tone } = &row[at];
            let text = match table.headings[at].kind {
                Kind::Prose => console::truncate_str(text, PROSE_WIDTH / 2, "…"),
                _ => text.into(),
            };
            let interval =
                format!("{:>1$}", interval.as_deref().unwrap_or(""), widest.unwrap_or(0));
            self.paint(&text, &style(*tone)) + &self.paint(&interval, &Style::new().dim())
        };
        rows.iter().map(cell).collect()
    }

    fn grid(
        &mut self,
        table: &Table,
        columns: &[Vec<String>],
        widths: &[usize],
        part: &[usize],
        body: usize,
    ) {
        let gap = " ".repeat(GAP);
        let row = |cell: &dyn Fn(usize) -> String| {
            let padded = part.iter().map(|&at| {
                let side = if table.headings[at].is_numeric() {
                    Alignment::Right
                } else {
                    Alignment::Left
                };
                pad_str(&cell(at), widths[at], side, None).into_owned()
            });
            padded.collect::<Vec<_>>().join(&gap)
        };
        let span = |part: &[usize]| part.iter().map(|&at| widths[at] + GAP).sum::<usize>() - GAP;
        let headings: Vec<_> = part.iter().map(|&at| &table.headings[at]).collect();
        if headings.iter().any(|heading| !heading.group.is_empty()) {
            let (mut line, mut rest) = (String::new(), part);
            for (group, count) in groups(&headings) {
                line += &pad_str(&plain(group), span(&rest[..count]), Alignment::Center, None);
                line += &gap;
                rest = &rest[count..];
            }
            self.line(&line);
        }
        self.line(&row(&|at| plain(&table.headings[at].label)));
        let lines = (0..columns[0].len()).map(|index| row(&|at| columns[at][index].clone()));
        for (index, line) in lines.enumerate() {
            if index == 0 || index == body {
                self.line(&self.paint(&"─".repeat(span(part)), &Style::new().dim()));
            }
            self.line(&line);
        }
    }
}

/// Each column takes its share of its group's name.
fn widths(table: &Table, columns: &[Vec<String>]) -> Vec<usize> {
    let headings: Vec<_> = table.headings.iter().collect();
    let shares = groups(&headings).into_iter().flat_map(|(group, count)| {
        vec![(measure_text_width(group) + GAP).div_ceil(count).saturating_sub(GAP); count]
    });
    let width = |((cells, heading), share): ((&Vec<String>, &&super::Heading), usize)| {
        let texts = cells.iter().chain([&heading.label]);
        texts.map(|text| measure_text_width(text)).fold(share, usize::max)
    };
    columns.iter().zip(&headings).zip(shares).map(width).collect()
}

/// Blue against yellow, which stay apart in every common colour blindness.
fn style(tone: Tone) -> Style {
    match tone {
        Tone::Plain => Style::new(),
        Tone::Better => Style::new().cyan().bold(),
        Tone::Worse => Style::new().yellow().bold(),
        Tone::Noise | Tone::Quiet => Style::new().dim(),
        Tone::Failed => Style::new().red().bold(),
    }
}
