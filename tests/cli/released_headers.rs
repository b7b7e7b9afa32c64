//! Random headers, beside how both releases read them. checks/record_headers.py recorded those.

use crate::{Folder, ROOT};
use serde_json::Value;
use std::collections::HashMap;

fn is_close(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() < 1e-6
}

/// Why today's reading of a recorded header breaks with a release's, or is wrong in silence.
fn fault(case: &Value, mut typed_rate: impl FnMut(String) -> Option<f64>) -> Option<&'static str> {
    let [command, header, cell] =
        ["command", "header", "cell"].map(|key| case[key].as_str().unwrap());
    let run = Folder::new()
        .write("a.tsv", format!("fluid\t{header}\nwater\t{cell}\n"))
        .run(&format!("{command} --cases a.tsv --format json"));
    let result = (run.status == Some(0)).then(|| run.cases().remove(0));
    let now = result.as_ref().map(|result| result["q_W"].as_f64().unwrap());
    let unread = typed_rate(command.into());
    let meant = case["typed"].as_str().and_then(|typed| typed_rate(format!("{command} {typed}")));
    let are_same = |a: Option<f64>, b: Option<f64>| a.zip(b).is_some_and(|(a, b)| is_close(a, b));

    for then in case["released"].as_array().unwrap().iter().filter(|then| !then.is_null()) {
        let rate = then["q_W"].as_f64();
        let was_sound = are_same(rate, meant) || are_same(rate, unread);
        match &result {
            None if was_sound => return Some("it no longer runs"),
            Some(result) if then["is_carried"] == true && result[header] != cell => {
                return Some("its column is lost");
            }
            Some(_) if are_same(rate, meant) && !are_same(now, rate) => {
                return Some("it is no longer read");
            }
            _ => {}
        }
    }

    let is_said = run.stderr.contains("warning: a.tsv")
        || run.stderr.contains(&format!("warning: `{header}`"));
    match now {
        Some(_) if !are_same(now, meant) && !are_same(now, unread) && !is_said => {
            Some("it is misread")
        }
        _ => None,
    }
}

#[test]
fn what_a_release_read_or_carried_is_still_read_or_carried() {
    let recorded = format!("{ROOT}/tests/data/headers.json");
    let cases: Vec<Value> =
        serde_json::from_str(&std::fs::read_to_string(recorded).unwrap()).unwrap();
    let (folder, mut rates, mut faults) = (Folder::new(), HashMap::new(), Vec::new());

    for case in &cases {
        let typed_rate = |arguments: String| {
            *rates.entry(arguments).or_insert_with_key(|arguments| {
                let run = folder.run(&format!("{arguments} --format json"));
                (run.status == Some(0)).then(|| run.cases()[0]["q_W"].as_f64().unwrap())
            })
        };
        faults.extend(fault(case, typed_rate).map(|fault| format!("{fault}: {case}")));
    }
    assert!(cases.len() >= 500 && faults.is_empty(), "{}", faults.join("\n"));
}
