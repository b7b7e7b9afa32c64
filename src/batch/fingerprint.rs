//! One number for everything that a run's output depends on, so that only the same run is resumed.
//!
//! Journals store it, so what goes into it must stay as it is: only what was given, by name.

use super::journal::Hashing;
use super::options::Options;
use crate::cases::{Plan, Values};
use crate::output::record::Value;
use std::hash::Hasher;
use twox_hash::XxHash64;

/// `rest` is the part that differs between the journal's formats.
pub(super) fn fingerprint(plan: &Plan, options: &Options, rest: &str) -> u64 {
    let mut texts = vec![plan.command.spec().name.to_owned()];
    add_flags(plan, &mut texts);
    texts.push(rest.into());
    for path in [&options.plot, &options.vtk, &options.picture] {
        texts.push(path.as_ref().map(|path| path.display().to_string()).unwrap_or_default());
    }
    for (name, path) in [("history", &options.history), ("snapshots", &options.snapshots)] {
        texts.extend(path.as_ref().map(|path| format!("{name} {}", path.display())));
    }
    if let Some(fields) = &options.fields {
        texts.push(fields.join(","));
    }
    texts.extend_from_slice(&options.plan_texts);
    if options.shapes_plot() {
        let names = options.plot_x.iter().chain(options.plot_y.iter().flatten());
        texts.extend(names.cloned());
        let log = options.plot_log.map(|[x, y]| format!("{x} {y}")).unwrap_or_default();
        texts.push(format!("{} {log}", options.plot_x.is_some()));
    }

    let mut hasher = XxHash64::default();
    for text in texts {
        hasher.write(text.as_bytes());
        hasher.write(b"\0");
    }
    for path in plan.case_file.iter().chain(&plan.files).filter(|path| path.is_file()) {
        // A file that cannot be read fails its cases, with the reason.
        std::fs::File::open(path)
            .and_then(|mut file| std::io::copy(&mut file, &mut Hashing(&mut hasher)))
            .ok();
        hasher.write(b"\0");
    }
    hasher.finish()
}

fn add_flags(plan: &Plan, texts: &mut Vec<String>) {
    let (flags, base) = (plan.flags(), plan.base.row(0));
    let mut given: Vec<usize> =
        (0..flags.len()).filter(|&index| base.is_given(flags[index])).collect();
    given.sort_by_key(|&index| flags[index].name);
    for index in given {
        texts.extend([flags[index].name.into(), text_of(base.echo(index))]);
    }

    for axis in &plan.axes {
        let flag = flags[axis.index];
        texts.push(flag.name.into());
        match &axis.values {
            Values::Numbers(sweep) => texts.push(sweep.to_string()),
            Values::InEntry(place, sweep) => texts.push(format!("{place}={sweep}")),
            Values::Settings(settings) => {
                texts.extend(settings.iter().map(|setting| text_of(flag.echo(setting))))
            }
        }
    }
}

fn text_of(value: Value) -> String {
    match value {
        Value::Text(text) => text.into_owned(),
        number => format!("{:e}", number.number().unwrap_or_default()),
    }
}
