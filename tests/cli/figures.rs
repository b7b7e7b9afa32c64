use crate::{Folder, assert_close, one};

/// Each text in an SVG, with its subscripts run in.
pub fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let whole = |node: roxmltree::Node| -> String {
        node.descendants()
            .filter(|child| child.is_text())
            .filter_map(|child| child.text())
            .collect()
    };
    let all = document.descendants().filter(|node| node.has_tag_name("text"));
    all.map(|node| whole(node).trim().into()).collect()
}

/// The data of the paths of one class. A chart's curves come before their legend.
pub fn paths(svg: &str, class: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let found = document.descendants().filter(|node| node.attribute("class") == Some(class));
    found.map(|node| node.attribute("d").unwrap().into()).collect()
}

pub fn points(path: &str) -> Vec<[f64; 2]> {
    let words = path.split(['M', 'L', ' ']).filter(|word| !word.is_empty());
    let numbers: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// The centres of a path's markers, which are drawn from there in relative steps.
pub fn markers(path: &str) -> Vec<[f64; 2]> {
    let starts = path.split('M').skip(1).map(|marker| marker.split(char::is_lowercase).next());
    starts.flat_map(|start| points(start.unwrap())).collect()
}

fn plot(folder: &Folder, arguments: &str) -> String {
    folder.succeed(&format!("{arguments} --plot q.svg"));
    folder.read("q.svg")
}

#[track_caller]
fn assert_shows(svg: &str, labels: &[&str]) {
    let all = texts(svg);
    assert!(labels.iter().all(|label| all.contains(&label.to_string())), "{all:?}");
}

/// In pixels: how far a line strays from the chord between its ends.
fn bend(path: &str) -> f64 {
    let points = points(path);
    let ([x0, y0], [x1, y1]) = (points[0], points[points.len() - 1]);
    let stray = |[x, y]: &[f64; 2]| (y - y0 - (y1 - y0) * (x - x0) / (x1 - x0)).abs();
    points.iter().map(stray).max_by(f64::total_cmp).unwrap()
}

#[test]
fn a_linear_law_is_a_straight_line_in_the_unit_typed() {
    let svg = plot(&Folder::new(), "drop --radius 10um --t-wall 90..99C:200");
    assert!(bend(&paths(&svg, "line")[0]) < 0.02);
    assert_shows(&svg, &["wall temperature (°C)", "90", "94", "98", "qd (mW)"]);
    assert!(svg.contains(">d</tspan>") && !svg.contains("q_d"));
}

#[test]
fn a_curve_under_another_is_wider() {
    let svg = plot(&Folder::new(), "drop --radius 10um --delta-t 1..10:10");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let lines = document.descendants().filter(|node| node.attribute("class") == Some("line"));
    let widths: Vec<_> = lines.filter_map(|node| node.attribute("stroke-width")).take(4).collect();
    assert_eq!(widths, ["2", "6", "2", "2"]);
}

#[test]
fn the_axes_can_be_chosen() {
    let folder = Folder::new();
    // A volume goes as the cube of the height, which is straight only if both axes are logarithmic.
    let run = "drop --radius 1..50um:30 --delta-t 5 --plot-x height_m --plot-y volume_m3";
    for (log, is_straight) in [("xy", true), ("x", false), ("y", false), ("none", false)] {
        let svg = plot(&folder, &format!("{run} --plot-log {log}"));
        assert_eq!(bend(&paths(&svg, "line")[0]) < 0.02, is_straight, "{log}");
        assert_shows(&svg, &["height (µm)"]);
    }

    let svg = plot(&folder, "fluid --t-sat 300..400:5 --plot-y viscosity_Pa_s,pressure_Pa");
    assert_eq!(paths(&svg, "line").len(), 2);
    for (option, cause) in [
        ("--plot q.svg --plot-y q_ww", "q_W"),
        ("--plot q.svg --plot-y error_kind", "does not hold numbers"),
        ("--plot-x radius_m", "--plot"),
    ] {
        folder.assert_refused(&format!("drop --radius 1um --delta-t 1,2 {option}"), cause);
    }
}

#[test]
fn a_logarithmic_axis_says_what_it_leaves_out() {
    let run = "drop --radius 1um --delta-t -1,1,2 --plot q.svg --plot-y q_W --plot-log y";
    assert!(Folder::new().succeed(run).stderr.contains("leaves out 1 of 3 points"));
}

#[test]
fn a_table_is_points_against_its_size() {
    let folder = Folder::new();
    folder.write("a.csv", "angle,diameter_um,q_<x>^2\n100,30,1e-3\n110,10,4e-4\n120,20,7e-4\n");
    let svg = plot(&folder, "drop --cases a.csv --delta-t 5");
    assert_shows(&svg, &["diameter (µm)"]);
    assert!(paths(&svg, "line").is_empty());
    assert_eq!(paths(&svg, "points")[0].matches('M').count(), 3);

    let svg = plot(&folder, "drop --cases a.csv --delta-t 5 --plot-y 'q_W,q_<x>^2'");
    assert_shows(&svg, &["q_<x>^2"]);
}

#[test]
fn nothing_to_draw_is_said() {
    let folder = Folder::new();
    let run = folder.succeed("film tube --diameter 3cm --delta-t 5 --plot q.svg");
    assert!(run.stderr.contains("nothing to draw"));
    assert!(texts(&folder.read("q.svg"))[0].starts_with("Nothing to draw"));
}

#[test]
fn the_classroom_problem_keeps_to_its_two_temperatures() {
    let run = "drop --radius 10um --t-sat 373 --delta-t 5 --conductivity 0.5 --interface fixed";
    let case = one(run);
    assert_close(&case["delta_t_cond_K"], 5.0, 1e-14);
    assert_close(&case["q_carey_9_28_W"], 4.0 * std::f64::consts::PI * 1e-5 * 0.5 * 5.0, 1e-14);

    let folder = Folder::new();
    let svg = plot(&folder, &format!("{run} --picture p.svg"));
    assert!(texts(&svg).join(" ").contains("depends on the mesh"));
    let mut levels: Vec<f64> =
        texts(&folder.read("p.svg")).iter().filter_map(|text| text.parse().ok()).collect();
    levels.sort_by(f64::total_cmp);
    assert_eq!([levels[0], levels[levels.len() - 1]], [368.0, 373.0]);
}

#[test]
fn a_small_drop_on_a_deep_wall_fills_its_picture() {
    let folder = Folder::new();
    folder
        .succeed("drop --radius 1um --delta-t 5 --layer 1mm,15 --wall-radius wide --picture p.svg");
    let svg = folder.read("p.svg");
    assert!(texts(&svg).iter().any(|text| text.starts_with("Cropped")));

    // Most isotherms lie in the drop.
    let mut xs: Vec<f64> =
        points(&paths(&svg, "isotherms")[0]).iter().map(|point| point[0]).collect();
    xs.sort_by(f64::total_cmp);
    assert!(xs[xs.len() * 3 / 4] - xs[0] > 100.0);
}

#[test]
fn long_labels_stay_distinct_in_the_table() {
    let folder = Folder::new();
    let same = "-copper-with-a-thiol-coating-after-a-hundred-hours";
    folder.write("a.csv", format!("sample,radius\nX{same},1um\nY{same},1um\n{same}Z,1um\n"));
    let table = folder.succeed("drop --cases a.csv --delta-t 5").stdout;
    assert!(['X', 'Y', 'Z'].iter().all(|&letter| table.contains(letter)), "{table}");
}

#[test]
fn water_just_below_its_critical_point_is_not_called_above_it() {
    let folder = Folder::new();
    folder.assert_refused("fluid --pressure 22.05MPa", "below, but too close to,");
    folder.assert_refused("fluid --pressure 22.07MPa", "at or above");
    assert!(folder.succeed("fluid --t-sat 646").stderr.contains("latent heat"));
}
