//! The checks as text for a terminal, and as one self-contained page with the figures.

use super::figures::FIGURES;
use super::{Check, textbook};
use crate::Result;
use crate::text::{escaped, significant};

const STYLE: &str = "body{font:16px/1.45 sans-serif;max-width:860px;margin:2em auto;padding:0 1em;color:#222}\
    svg{max-width:100%;height:auto}figure{margin:2em 0}figcaption,.source{color:#444}\
    table{border-collapse:collapse;width:100%;font-size:14px;font-variant-numeric:tabular-nums}\
    td,th{padding:2px 8px;text-align:right;border-bottom:1px solid #ddd}td:first-child,th:first-child{text-align:left}\
    .failed{background:#fdd}";
const HEADINGS: [&str; 6] = ["case", "value", "reference", "error", "tolerance", "result"];

fn cells(check: &Check) -> [String; 6] {
    let outcome = match &check.objection {
        Some(objection) => format!("FAILED: {objection}"),
        None => if check.passed() { "ok" } else { "FAILED" }.into(),
    };
    [
        check.name.clone(),
        significant(check.value, 9),
        significant(check.reference, 9),
        format!("{:.1e}", check.error()),
        format!("{:.1e}", check.tolerance),
        outcome,
    ]
}

fn summary(checks: &[Check]) -> String {
    let passed = checks.iter().filter(|check| check.passed()).count();
    format!("{passed} passed, {} failed", checks.len() - passed)
}

fn groups(checks: &[Check]) -> impl Iterator<Item = &[Check]> {
    checks.chunk_by(|a, b| a.group == b.group)
}

pub(crate) fn text(checks: &[Check]) -> String {
    let line = |[name, value, reference, error, tolerance, outcome]: [String; 6]| {
        format!("  {name:40}{value:>15}{reference:>15}{error:>9}{tolerance:>10}  {outcome}\n")
    };
    let mut text = line(HEADINGS.map(String::from));
    for group in groups(checks) {
        text += &format!("\n{} ({})\n", group[0].group, group[0].source);
        text.extend(group.iter().map(cells).map(line));
    }
    format!(
        "{text}\n{}\n\n{}\n",
        textbook::PRINTED_SLIP.replace(": its", ":\nits").replace(". The", ".\nThe"),
        summary(checks)
    )
}

pub(crate) fn page(checks: &[Check]) -> Result<String> {
    let title = format!("dropwise {} validation", env!("CARGO_PKG_VERSION"));
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title>\n<style>{STYLE}</style>\n<h1>{title}</h1>\n<p><strong>{}.</strong> Every value and figure was computed \
         when this page was written. The <a href=\"#cases\">cases</a> follow the figures.</p>\n<h2>Figures</h2>\n",
        summary(checks)
    );
    for (caption, draw) in FIGURES {
        let (figure, caption) = (draw()?, escaped(caption));
        page += &format!("<figure>\n{figure}<figcaption>{caption}</figcaption>\n</figure>\n");
    }
    page += &format!(
        "<h2 id=\"cases\">Cases</h2>\n<p>Errors and tolerances are relative. A shape factor passes only if its reference also lies \
         inside the guaranteed bound, and E1 and E3 agree to 10⁻⁸.</p>\n<p>{}</p>\n",
        textbook::PRINTED_SLIP
    );
    let row = |tag: &str, cells: [String; 6]| {
        cells.map(|cell| format!("<{tag}>{}</{tag}>", escaped(&cell))).concat()
    };
    for group in groups(checks) {
        let (name, source) = (escaped(group[0].group), escaped(group[0].source));
        page += &format!(
            "<h3>{name}</h3>\n<p class=\"source\">Source: {source}.</p>\n<table>\n<tr>{}</tr>\n",
            row("th", HEADINGS.map(String::from))
        );
        page.extend(group.iter().map(|check| {
            format!(
                "<tr{}>{}</tr>\n",
                if check.passed() { "" } else { " class=\"failed\"" },
                row("td", cells(check))
            )
        }));
        page += "</table>\n";
    }
    Ok(page + "</html>\n")
}
