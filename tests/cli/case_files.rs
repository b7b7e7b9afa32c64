use crate::Folder;
use serde_json::Value;

const CLEAN: &str = "sample,radius [um],delta-t,angle\nä,12.5,2.5,60\nb,1250,0.75,\n";

fn results(name: &str, contents: impl AsRef<[u8]>) -> Vec<Value> {
    Folder::new().write(name, contents).cases(&format!("drop --cases {name}"))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn a_row_is_the_case_that_its_flags_would_be() {
    let folder = Folder::new();
    let run = folder
        .write("a.csv", CLEAN)
        .succeed("drop --cases a.csv --angle 120 --volume 1uL --format json");
    assert_eq!(run.stderr.matches("sample").count(), 1);
    for (mut case, flags) in run
        .cases()
        .into_iter()
        .zip(["12.5um --delta-t 2.5 --angle 60", "1.25mm --delta-t 0.75 --angle 120"])
    {
        assert!(case.as_object_mut().unwrap().remove("sample").is_some());
        case["case"] = 1.into();
        assert_eq!(case, crate::one(&format!("drop --radius {flags}")));
    }
}

#[test]
fn tables_as_people_save_them_give_the_same_results() {
    let clean = results("a.csv", CLEAN);
    let saved: [Vec<u8>; 12] = [
        format!("\u{feff}{CLEAN}").into(),
        utf16(
            &format!("\u{feff}{}", CLEAN.replace(',', "\t").replace('\n', "\r\n")),
            u16::to_le_bytes,
        ),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.replace("um", "µm").chars().map(|c| c as u8).collect(),
        format!("sep=;\n{}", CLEAN.replace(',', ";").replace('.', ",").replace("1250", "1.250,0"))
            .into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(',', "   ").into(),
        format!("Radius, angle and more\n\n{}\n,,,\n", CLEAN.replace("\nb", "\n\n,,,\nb")).into(),
        CLEAN
            .replace("radius [um],delta-t,angle", " Radius (µm) ,DELTA_T_K,Contact Angle / °")
            .into(),
        CLEAN.replace("radius [um]", "radius_um").replace("12.5", "\"12,5\"").into(),
        CLEAN.replace(" [um]", "").replace("12.5", "12.5 µm").replace("1250", "1.25mm").into(),
        CLEAN.replace(" [um]", "").replace("\nä", "\n,[um],K,deg\nä").into(),
    ];
    saved.iter().for_each(|bytes| {
        assert_eq!(results("a.txt", bytes), clean, "{}", String::from_utf8_lossy(bytes))
    });

    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "notes").unwrap();
    let sheet = workbook.add_worksheet().write(0, 0, "A title").unwrap();
    for (row, line) in (2..).zip(CLEAN.lines()) {
        for (column, cell) in (1..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    assert_eq!(results("a.xlsx", workbook.save_to_buffer().unwrap()), clean);
}

#[test]
fn a_bad_row_names_its_cell_and_does_not_stop_the_rest() {
    let table = "radius;delta-t;t-sat\r\n\r\n1um;2,5;\r\nabc;1;\r\n1um;1.500;\r\n\r\n1um;1;100\r\n1um;1;300;7\r\n2um;1;";
    let run = Folder::new().write("a.csv", table).run("drop --cases a.csv --format json");
    assert!(run.status == Some(1) && run.stderr.contains("4 of 6 cases failed"), "{}", run.stderr);
    let expected = [
        "",
        "line 4, column 1 (radius): `abc`",
        "line 5, column 2 (delta-t): `1.500` is ambiguous",
        "line 7, column 3 (t-sat)",
        "line 8, column 4",
        "",
    ];
    for (case, start) in run.cases().iter().zip(expected) {
        assert!(
            case["error"].as_str().unwrap_or_default().starts_with(start)
                && case["q_W"].is_f64() == start.is_empty(),
            "{case}"
        );
    }
}

#[test]
fn doubtful_files_are_refused_whole() {
    for (name, contents, cause) in [
        ("a.csv", "radius,angel\n1um,60\n", "did you mean `angle`"),
        ("a.csv", "raduis_um,angle\n1,60\n", "did you mean `radius`"),
        ("a.csv", "radius [kg]\n1\n", "not a unit of a length"),
        ("a.csv", "radius,Radius_mm\n1,2\n", "second column"),
        ("a.csv", "radius,note\n1um,\"open\n2um,b\n3um,c\n", "not closed"),
        ("a.csv", "1,2\n3,4\n", "no header"),
        ("a.csv", "radius\n", "no cases"),
        ("a.toml", "radius = '1um'\nangel = 60\n", "did you mean `angle`"),
        ("a.toml", "[drop]\nradius = '1um'\n", "top level"),
        ("a.toml", "\nradius = 1um\n", "line 2"),
    ] {
        Folder::new()
            .write(name, contents)
            .assert_refused(&format!("drop --delta-t 1 --cases {name}"), cause);
    }
}

#[test]
fn a_study_multiplies_and_finds_its_files_beside_it() {
    let folder = Folder::new();
    folder.write("sub/d.msh", include_bytes!("../../meshes/drop.msh"));
    folder.write("sub/a.toml", utf16("\u{feff}mesh = 'd.msh'\r\nDelta_T = '1..2:2'\r\nt_sat_C = [40, 100]\r\noutput = 'r.json'\r\n", u16::to_le_bytes));
    folder.succeed("drop --cases sub/a.toml");
    assert_eq!(
        folder.read("sub/r.json"),
        folder.succeed("drop --mesh sub/d.msh --delta-t 1,2 --t-sat 40,100C --format json").stdout
    );
}

#[test]
fn layers_and_shapes_come_from_either_kind_of_file() {
    let flags = [crate::one(
        "drop --volume 2uL --delta-t 1 --shape sessile --layer 1um,0.2 --layer 1mm,15",
    )];
    let study = "volume = '2uL'\ndelta-t = 1\nshape = 'sessile'\nlayer = ";
    assert_eq!(results("a.toml", format!("{study}['1um,0.2', '1mm,15']")), flags);
    assert_eq!(results("a.toml", format!("{study}[['1um', 0.2], [1e-3, 15]]")), flags);
    assert_eq!(
        results("a.csv", "volume,delta-t,shape,layer\n2uL,1,Sessile,\"1um,0.2; 1mm,15\""),
        flags
    );
    assert_eq!(
        results("a.csv", "volume;delta-t;shape;layer 1;layer 2\n2uL;1;sessile;1um,0.2;1mm,15"),
        flags
    );
}
