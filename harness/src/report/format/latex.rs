//! LaTeX floats for `\input`. They need booktabs, and shrink to the line if graphicx is loaded.

use super::{groups, has_interval, split};
use crate::analyse::Threshold;
use crate::report::method::LEGEND;
use crate::report::model::{Heading, Kind, Table};
use crate::report::show::{Shown, Tone, plain};

/// In characters and lines: what still reads well on one page.
const PAGE_WIDTH: usize = 130;
const PAGE_LINES: usize = 44;
const PROSE_WIDTH: usize = 34;

/// TeX cannot read a line of any length, and a float cannot hold one.
const LONGEST_TEXT: usize = 700;

pub fn table(table: &Table, threshold: Threshold) -> String {
    let rows = table.show(threshold);
    let widths: Vec<usize> = (0..table.headings.len()).map(|at| width(table, &rows, at)).collect();
    let mut text =
        "% Needs \\usepackage{booktabs}. With graphicx, a wide table shrinks to fit.\n".to_owned();
    let mut is_first = true;
    for columns in split(table, &widths, PAGE_WIDTH) {
        for page in pages(table, &rows) {
            text += &float(table, &tabular(table, &rows, &columns, page), is_first, &rows);
            is_first = false;
        }
    }
    text
}

fn width(table: &Table, rows: &[Vec<Shown>], at: usize) -> usize {
    let heading = &table.headings[at];
    let cell =
        |row: &Vec<Shown>| row[at].text.len() + row[at].interval.as_ref().map_or(0, String::len);
    let widest = rows.iter().map(cell).fold(heading.label.len(), usize::max);
    2 + if heading.kind == Kind::Prose { PROSE_WIDTH } else { widest }
}

/// The rows of each float. The summary stays with the last of the body.
fn pages(table: &Table, rows: &[Vec<Shown>]) -> Vec<std::ops::Range<usize>> {
    let (mut pages, mut start, mut lines) = (Vec::new(), 0, 0);
    for (at, row) in rows[..table.rows.len()].iter().enumerate() {
        let prose = row.iter().zip(&table.headings).filter(|(_, h)| h.kind == Kind::Prose);
        let height = prose.map(|(cell, _)| cell.text.len().min(LONGEST_TEXT).div_ceil(PROSE_WIDTH));
        let height = height.fold(1, usize::max);
        if lines > 0 && lines + height > PAGE_LINES {
            pages.push(start..at);
            (start, lines) = (at, 0);
        }
        lines += height;
    }
    pages.push(start..rows.len());
    pages
}

fn float(table: &Table, tabular: &str, is_first: bool, rows: &[Vec<Shown>]) -> String {
    let title = escape(&table.title);
    let caption = if is_first {
        let is_noisy = table.changes().next().is_some() && rows.iter().flatten().any(is_uncertain);
        let notes = table.notes.iter().map(String::as_str).chain(is_noisy.then_some(LEGEND));
        let notes: Vec<String> = notes.map(escape).collect();
        format!(
            "\\caption[{{{title}}}]{{{title}. {}}}\n\\label{{tab:{}}}",
            notes.join("\n"),
            table.name
        )
    } else {
        format!("\\addtocounter{{table}}{{-1}}\n\\caption[]{{{title} (continued).}}")
    };
    format!(
        "\\begin{{table}}[tbp]\n{caption}\n\
         \\centering\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\\smallskip\n\
         \\providecommand{{\\resizebox}}[3]{{#3}}\n\
         \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
         {tabular}}}\n\\end{{table}}\n{}",
        if is_first { "" } else { "\\clearpage\n" }
    )
}

fn is_uncertain(cell: &Shown) -> bool {
    cell.interval.is_some() || cell.tone == Tone::Noise
}

/// An interval has a column of its own, so that the values line up.
fn tabular(
    table: &Table,
    rows: &[Vec<Shown>],
    columns: &[usize],
    page: std::ops::Range<usize>,
) -> String {
    let headings: Vec<&Heading> = columns.iter().map(|&at| &table.headings[at]).collect();
    let spans: Vec<usize> =
        columns.iter().map(|&at| 1 + usize::from(has_interval(rows, at))).collect();
    let alignment = headings.iter().zip(&spans).map(|(heading, &span)| match heading.kind {
        Kind::Name => "l",
        Kind::Prose => "p{0.38\\linewidth}",
        _ if span == 2 => "r@{\\,}l",
        _ => "r",
    });
    let mut text = format!("\\begin{{tabular}}{{{}}}\n\\toprule\n", alignment.collect::<String>());
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let across =
        |span: usize, text: &str| format!("\\multicolumn{{{span}}}{{c}}{{{}}}", escape(text));
    if headings.iter().any(|heading| !heading.group.is_empty()) {
        let (mut cells, mut rules, mut rest, mut next) = (Vec::new(), String::new(), &spans[..], 1);
        for (group, count) in groups(&headings) {
            let span: usize = rest[..count].iter().sum();
            cells.push(across(span, group));
            if !group.is_empty() {
                rules += &format!("\\cmidrule(lr){{{next}-{}}}", next + span - 1);
            }
            (rest, next) = (&rest[count..], next + span);
        }
        text += &format!("{}{rules}\n", line(cells));
    }
    let labels = headings.iter().zip(&spans).map(|(heading, &span)| match span {
        1 => escape(&heading.label),
        _ => across(span, &heading.label),
    });
    text += &line(labels.collect());
    for at in page.clone() {
        if at == page.start || at == table.rows.len() {
            text += "\\midrule\n";
        }
        let cells = columns.iter().zip(&headings).zip(&spans);
        text +=
            &line(cells.map(|((&c, heading), &span)| cell(&rows[at][c], heading, span)).collect());
    }
    text + "\\bottomrule\n\\end{tabular}"
}

fn cell(shown: &Shown, heading: &Heading, span: usize) -> String {
    let is_number = heading.is_numeric() && shown.text.contains(|c: char| c.is_ascii_digit());
    let text = if is_number { with_minus_signs(&shown.text) } else { escape(&shown.text) };
    let text = match shown.tone {
        Tone::Better | Tone::Worse => format!("{{\\bfseries\\boldmath {text}}}"),
        Tone::Failed => format!("\\textit{{{text}}}"),
        _ if heading.kind == Kind::Prose => {
            format!("\\parbox[t]{{\\linewidth}}{{\\raggedright {text}\\strut}}")
        }
        _ => text,
    };
    match (span, &shown.interval) {
        (1, _) => text,
        (_, Some(interval)) => format!("{text} & {{\\scriptsize {}}}", with_minus_signs(interval)),
        (_, None) => format!("{text} &"),
    }
}

fn with_minus_signs(number: &str) -> String {
    escape(&number.replace('-', "−"))
}

/// Gives only what pdflatex can set with its default fonts and encoding.
fn escape(text: &str) -> String {
    let text = plain(text);
    let mut escaped = String::new();
    let mut letters = text.chars().take(LONGEST_TEXT).peekable();
    while let Some(c) = letters.next() {
        match c {
            '&' | '%' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // A bracket or star after `\\` would be its argument.
            '[' | ']' | '*' => escaped.extend(['{', c, '}']),
            '-' | '\'' if letters.peek() == Some(&c) => escaped.extend([c, '{', '}']),
            _ if let Some(command) = command(c) => escaped += command,
            'Ð' | 'Þ' | 'ð' | 'þ' | '÷' => escaped += &code_point(c),
            ' '..='~' | 'À'..='ÿ' => escaped.push(c),
            _ => escaped += &code_point(c),
        }
    }
    if text.chars().count() > LONGEST_TEXT { escaped + "\\dots{}" } else { escaped }
}

fn command(c: char) -> Option<&'static str> {
    Some(match c {
        '\\' => "$\\backslash$",
        '$' => "$\\mathdollar$",
        '<' => "$<$",
        '>' => "$>$",
        '|' => "$|$",
        '~' => "${\\sim}$",
        '^' => "\\^{}",
        '"' => "{\\ttfamily\\char34}",
        '`' | '‘' => "{`}",
        '’' => "{'}",
        '“' => "{``}",
        '”' => "{''}",
        '−' => "$-$",
        '–' => "{--}",
        '—' => "{---}",
        '×' => "$\\times$",
        '→' => "$\\to$",
        '†' => "$\\dagger$",
        '§' => "$\\mathsection$",
        '…' => "\\dots{}",
        _ => return None,
    })
}

fn code_point(c: char) -> String {
    format!("{{[}}U+{:04X}{{]}}", u32::from(c))
}
