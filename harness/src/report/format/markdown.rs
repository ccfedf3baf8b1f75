//! GitHub's Markdown.

use crate::analyse::Threshold;
use crate::report::Report;
use crate::report::method::LEGEND;
use crate::report::model::Table;
use crate::report::show::{Shown, Tone, plain};

pub fn page(report: &Report) -> String {
    let mut blocks = vec![format!("# {}", escape(&report.title)), escape(&report.description)];
    if !report.findings.is_empty() {
        blocks.push("## What was found".to_owned());
        let findings = report.findings.iter().map(|finding| format!("- {}", escape(finding)));
        blocks.push(findings.collect::<Vec<_>>().join("\n"));
    }
    blocks.push(escape(LEGEND));
    for one in &report.tables {
        blocks.push(format!("## {}", escape(&one.title)));
        blocks.push(table(one, report.threshold).trim_end().to_owned());
        let figures = report.figures_of(one);
        blocks.extend(figures.map(|f| format!("![{}]({})", escape(&f.caption), f.path())));
    }
    blocks.push("## Method".to_owned());
    let method =
        report.method.iter().map(|(topic, text)| format!("- **{topic}.** {}", escape(text)));
    blocks.push(method.collect::<Vec<_>>().join("\n"));
    blocks.push(format!("To repeat it:\n\n    {}", plain(&report.command)));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

pub fn table(table: &Table, threshold: Threshold) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut text = line(table.headings.iter().map(|heading| escape(&heading.full())).collect());
    let rules =
        table.headings.iter().map(|heading| if heading.is_numeric() { "--:" } else { ":--" });
    text += &line(rules.map(str::to_owned).collect());
    for (at, row) in table.show(threshold).iter().enumerate() {
        let mut cells: Vec<String> = row.iter().map(cell).collect();
        if at >= table.rows.len() {
            cells[0] = format!("*{}*", cells[0]);
        }
        text += &line(cells);
    }
    if !table.notes.is_empty() {
        text += &format!("\n{}\n", escape(&table.notes.join(" ")));
    }
    text
}

fn cell(shown: &Shown) -> String {
    let text = escape_inline(&shown.text);
    let text = match shown.tone {
        Tone::Better | Tone::Worse => format!("**{text}**"),
        Tone::Failed => format!("*{text}*"),
        _ => text,
    };
    match &shown.interval {
        Some(interval) => format!("{text} {interval}"),
        None => text,
    }
}

/// For text that may start a line, where it could otherwise open a list or underline a heading.
pub fn escape(text: &str) -> String {
    let mut text = escape_inline(plain(text).trim());
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let opens = if digits > 0 { &['.', ')'][..] } else { &['-', '+', '='] };
    if text[digits..].starts_with(opens) {
        text.insert(digits, '\\');
    }
    text
}

fn escape_inline(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' | '@' => {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
