//! One page that needs nothing else: its style, script and plots are inside it.

use super::{groups, has_interval};
use crate::analyse::Threshold;
use crate::report::Report;
use crate::report::method::LEGEND;
use crate::report::model::{Cell, Heading, Kind, Section, Table};
use crate::report::show::{Shown, Tone, plain};

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub fn page(report: &Report) -> String {
    let title = escape(&report.title);
    let mut body =
        format!("<header><h1>{title}</h1>\n<p>{}</p></header>\n", escape(&report.description));
    if !report.findings.is_empty() {
        let findings: String =
            report.findings.iter().map(|f| element("li", "", &escape(f))).collect();
        body += &format!(
            "<section id=\"found\"><h2>What was found</h2>\n<ul>{findings}</ul></section>\n"
        );
    }
    let link = |table: &Table| {
        format!("<a href=\"#table-{}\">{}</a>\n", escape(&table.name), escape(&table.title))
    };
    let links: String = report.tables.iter().map(link).collect();
    body += &format!("<nav aria-label=\"Contents\">{links}<a href=\"#method\">Method</a></nav>\n");
    body += &element("p", " class=\"note\"", &escape(LEGEND));
    body.extend(report.tables.iter().map(|table| section(report, table)));
    let topic = |(topic, text): &(&str, String)| {
        element("dt", "", topic) + &element("dd", "", &escape(text))
    };
    let method: String = report.method.iter().map(topic).collect();
    body += &format!(
        "<section id=\"method\"><h2>Method</h2>\n<dl>{method}\
         <dt>To repeat it</dt><dd><code>{}</code></dd></dl></section>\n",
        escape(&report.command)
    );
    document(&report.title, &body)
}

pub fn document(title: &str, body: &str) -> String {
    let (title, style, script) = (escape(title), include_str!("page.css"), include_str!("page.js"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{style}</style>\n\
         </head>\n<body>\n<main>\n{body}</main>\n<script>\n{script}</script>\n</body>\n</html>\n"
    )
}

fn section(report: &Report, table: &Table) -> String {
    let mut content = element("div", " class=\"scroll\"", &grid(table, report.threshold));
    content += &element("p", " class=\"note\"", &escape(&table.notes.join(" ")));
    for figure in report.figures_of(table) {
        let caption = escape(&figure.caption);
        let image = format!(" class=\"scroll\" role=\"img\" aria-label=\"{caption}\"");
        let parts = element("div", &image, &figure.svg) + &element("figcaption", "", &caption);
        content += &element("figure", "", &parts);
    }
    let (id, title) = (
        format!(" id=\"table-{}\"", escape(&table.name)),
        element("h2", "", &escape(&table.title)),
    );
    match table.section {
        Section::Appendix => element("details", &id, &(element("summary", "", &title) + &content)),
        Section::Results | Section::Breakdown => element("section", &id, &(title + &content)),
    }
}

pub fn grid(table: &Table, threshold: Threshold) -> String {
    let rows = table.show(threshold);
    let mut head = String::new();
    if table.has_groups() {
        let group = |(group, count): (&str, usize)| {
            let class = if group.is_empty() { "" } else { " class=\"group\"" };
            format!("<td colspan=\"{count}\"{class}>{}</td>", escape(group))
        };
        let cells: String =
            groups(&table.headings.iter().collect::<Vec<_>>()).into_iter().map(group).collect();
        head += &element("tr", "", &cells);
    }
    let pads: Vec<bool> = (0..table.headings.len()).map(|at| has_interval(&rows, at)).collect();
    let label = |(heading, &has_intervals): (&Heading, &bool)| {
        let class = if has_intervals { "wide" } else { kind(heading) };
        format!("<th scope=\"col\" class=\"{class}\">{}</th>", escape(&heading.label))
    };
    head += &element("tr", "", &table.headings.iter().zip(&pads).map(label).collect::<String>());

    let line = |(cells, shown): (&Vec<Cell>, &Vec<Shown>)| {
        let cell = |at: usize| cell(&cells[at], &shown[at], &table.headings[at], pads[at]);
        element("tr", "", &(0..cells.len()).map(cell).collect::<String>())
    };
    let mut lines = table.all_rows().zip(&rows).map(line);
    let body: String = lines.by_ref().take(table.rows.len()).collect();
    let parts = [("thead", head), ("tbody", body), ("tfoot", lines.collect())];
    let parts =
        parts.iter().filter(|(_, rows)| !rows.is_empty()).map(|(tag, rows)| element(tag, "", rows));
    element("table", "", &parts.collect::<String>())
}

/// `data-v` is what the script sorts by.
fn cell(cell: &Cell, shown: &Shown, heading: &Heading, has_intervals: bool) -> String {
    let tone = match shown.tone {
        Tone::Plain => "",
        Tone::Better => "better",
        Tone::Worse => "worse",
        Tone::Noise => "noise",
        Tone::Quiet => "quiet",
        Tone::Failed => "failed",
    };
    let class = format!("{} {tone}", kind(heading));
    let class = if class == " " { String::new() } else { format!(" class=\"{}\"", class.trim()) };
    let key =
        cell.number().map(|number| format!(" data-v=\"{:.6e}\"", number.min(f64::from(f32::MAX))));
    let mut text = escape(&shown.text);
    if has_intervals {
        text += &format!("<small>{}</small>", shown.interval.as_deref().unwrap_or_default());
    }
    if cell.number().is_some() {
        text = text.replace('-', "−");
    }
    format!("<td{class}{}>{text}</td>", key.unwrap_or_default())
}

fn kind(heading: &Heading) -> &'static str {
    match heading.kind {
        Kind::Name => "name",
        Kind::Prose => "prose",
        Kind::Number => "",
        Kind::Published => "paper",
    }
}

pub fn element(tag: &str, attributes: &str, markup: &str) -> String {
    format!("<{tag}{attributes}>{markup}</{tag}>\n")
}

pub fn escape(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")];
    entities.into_iter().fold(plain(text), |text, (c, entity)| match text.contains(c) {
        true => text.replace(c, entity),
        false => text,
    })
}
