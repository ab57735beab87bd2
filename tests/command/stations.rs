//! `stations`: its table, and the list of places.

use std::collections::HashMap;

use gribforge::Message;
use gribforge::products::{Form, Matrix};

use crate::support::{Folder, POINTS, bytes_of, changed, field, forecast, spectrum};

const PLACES: &str = "name,latitude,longitude\nZürich,47.5,8.25\n\"Cape, north\",20,4\n";

fn folder(messages: &[Message]) -> Folder {
    let folder = Folder::with(messages);
    folder.write("places", PLACES.as_bytes());
    folder
}

/// The cells of one column.
fn column(table: &str, name: &str) -> Vec<String> {
    let rows =
        csv::Reader::from_reader(table.as_bytes()).into_deserialize::<HashMap<String, String>>();
    rows.map(|row| row.unwrap()[name].clone()).collect()
}

#[test]
fn there_is_a_row_for_each_place_and_field() {
    let folder = folder(&forecast());
    let table = folder.output("stations -w shortName=t -p centre,name places in");
    let lines: Vec<_> = table.lines().collect();
    assert_eq!(
        lines[..2],
        [
            "name,latitude,longitude,grid_latitude,grid_longitude,distance,reference_time,step,time,\
             level_type,level,parameter,units,member,centre,key_name,value",
            "Zürich,47.5,8.25,48,8,58.657,2007-03-23T12:00:00Z,0,2007-03-23T12:00:00Z,\
             isobaricInhPa,850,t,K,,ecmf,Temperature,950"
        ]
    );
    assert_eq!(column(&table, "value"), ["950", "1172", "1100", "1322"]);
    let json = folder.output("stations --json --interpolate -w count=1 places in");
    assert!(json.starts_with("[\n{\"name\":\"Zürich\",\"latitude\":47.5,"), "{json}");
    assert!(
        json.contains("\"member\":null,\"value\":954.125},\n{") && json.ends_with("1172}\n]\n")
    );
}

#[test]
fn a_place_outside_is_named_and_has_no_value() {
    let folder = folder(&[field("t", 850)]);
    folder.write("far", b"name,lat,lon\nSydney,-34,151\nNear,50,11\n");
    let run = folder.run("stations far in");
    run.assert_ends(0, "Sydney (-34 N 151 E) is outside the grid");
    assert_eq!(
        [column(&run.out, "distance"), column(&run.out, "value")].map(|all| all[0].clone()),
        ["", ""]
    );
    let run = folder.run("stations --max-distance 50 far in");
    run.assert_ends(0, "Near (50 N 11 E) is beyond --max-distance");
    assert_eq!(column(&run.out, "value"), ["", ""]);
    folder.write("far", b"name,lat,lon\nSydney,-34,151\n");
    folder.run("stations far in").assert_ends(1, "no place is inside the grid");
}

#[test]
fn every_form_of_spectrum_gives_the_same_densities() {
    for form in [Form::Wmo, Form::WmoSequences, Form::Matrix, Form::Wave] {
        let mut bins = spectrum(form, 0, 2.0);
        bins.reverse();
        let table = folder(&bins).output("stations places in");
        let energetic = column(&table, "value").iter().position(|value| value == "2").unwrap();
        let bin = ["direction", "frequency"].map(|name| column(&table, name)[energetic].clone());
        assert_eq!((table.lines().count(), bin), (25, ["90".into(), "0.2".into()]), "{form}");
    }
}

#[test]
fn logarithms_are_undone_and_a_buoy_finds_the_sea() {
    let header =
        changed(&field("t", 0), &[("setLocalDefinition", 1), ("localDefinitionNumber", 1)]);
    let mut energy = vec![0.0; 2 * POINTS];
    energy[POINTS..].fill(0.01);
    // Zürich's nearest point is land, and the one east of it has more energy.
    (energy[100], energy[POINTS + 100], energy[POINTS + 101]) = (f64::NAN, f64::NAN, 100.0);
    let packed = Matrix::pack_spectrum(&header, Form::Wmo, &[0.0, 180.0], &[0.1], &energy).unwrap();
    assert_eq!(packed.messages()[1].double("min"), Ok(-2.0));
    let folder = folder(packed.messages());
    assert_eq!(column(&folder.output("stations places in"), "value"), ["", "", "0", "0.01"]);
    let at_sea = folder.output("stations --method nearest-valid places in");
    assert_eq!(column(&at_sea, "value"), ["0", "100", "0", "0.01"]);
    folder.run("stations -w count=2 places in").assert_ends(0, "has 2 bins, and the input has 1");
}

#[test]
fn a_swell_that_is_absent_at_a_buoy_is_not_fetched_from_afar() {
    // Zürich's nearest point is land, and the swell starts farther out than the sea.
    let waves = |name: &str, gaps: std::ops::Range<usize>| {
        let mut message = changed(&field("t", 0), &[("shortName", name)]);
        let heights: Vec<_> =
            (0..POINTS).map(|point| if gaps.contains(&point) { f64::NAN } else { 2.0 }).collect();
        message.set_values(&heights).unwrap();
        message
    };
    let folder = folder(&[waves("shts", 0..200), waves("swh", 100..101)]);
    let table = folder.output("stations --method nearest-valid places in");
    assert_eq!(column(&table, "value"), ["", "2", "2", "2"]);
    assert_eq!(column(&table, "grid_longitude"), ["10", "4", "10", "4"]);
}

#[test]
fn no_two_fields_have_the_same_labels() {
    for (template, key, heading, cells) in [
        (55, "tileIndex", "tile", ["1", "2"]),
        (1, "perturbationNumber", "member", ["1", "2"]),
        (52, "typeOfWaveSpectralPartitioning", "partition", ["Wind Sea", "Total Swell"]),
        (32, "scaledValueOfCentralWaveNumber", "band", ["1000000", "500000"]),
        (103, "scaledValueOfUpperWavePeriodLimit", "longest_period", ["1", "2"]),
        (0, "generatingProcessIdentifier", "generatingProcessIdentifier", ["1", "2"]),
    ] {
        let mut first = changed(&field("t", 850), &[("productDefinitionTemplateNumber", template)]);
        for (key, value) in [
            ("NB", 1),
            ("scaleFactorOfCentralWaveNumber", 0),
            ("scaleFactorOfUpperWavePeriodLimit", 0),
        ] {
            _ = first.set(key, value);
        }
        let table = folder(&[1, 2].map(|value| changed(&first, &[(key, value)])))
            .output("stations places in");
        assert_eq!(column(&table, heading)[1..3], cells);
    }
}

#[test]
fn a_level_keeps_its_sign_and_an_unknown_band_is_no_label() {
    let keys = [
        ("productDefinitionTemplateNumber", 32),
        ("NB", 1),
        ("scaleFactorOfCentralWaveNumber", 255),
        ("scaledValueOfCentralWaveNumber", i64::from(u32::MAX)),
    ];
    let vorticity = [
        ("typeOfFirstFixedSurface", 109),
        ("scaleFactorOfFirstFixedSurface", 9),
        ("scaledValueOfFirstFixedSurface", (1_i64 << 31) + 2000),
    ];
    let fields = [changed(&field("t", 850), &keys), changed(&field("t", 850), &vorticity)];
    let table = folder(&fields).output("stations places in");
    assert!(!table.contains("band"), "{table}");
    assert_eq!(column(&table, "level")[2], "-2000");
}

#[test]
fn the_list_may_be_saved_in_any_way() {
    let folder = folder(&[field("t", 850)]);
    let wanted = folder.output("stations places in");
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for list in [
        "\u{feff}sep=;\r\nLAT;Name;LON\r\n47,5;Zürich;8,25\r\n;;\r\n20;Cape, north;4\r\n".into(),
        "Latitude and longitude of \"our, sites\n\n id | Station | Lon (°E) | Lat (°N)\r1|Zürich|8°15'|47°30' N\r2|Cape, north|4|20".into(),
        "name lat  lon\nZürich  47.5 8.25\n\"Cape, north\" 20 4\n".into(),
        "name,lat,Longitude (west),\nZürich,\"47,5\",-8.25,\n\"Cape, north\",20,4E,\n".into(),
        wide("\u{feff}Name\tBreite\tLänge\r\nZürich\t47,5\t8,25\r\nCape, north\t20\t4\r\n"),
        format!("Sites, lon, lat\n{PLACES}").into(),
        "Lat [deg, WGS84];Lon [deg, WGS84];Name\n47,5;8,25;Zürich\n20;4;Cape, north\n".into(),
        wide(PLACES),
    ] {
        folder.write("list", &list);
        assert_eq!(folder.output("stations list in"), wanted, "{}", String::from_utf8_lossy(&list));
    }
    folder.write("list", b"name,lat,lon\nZ\xfcrich,47.5,8.25\n\"Cape, north\",20,4\n");
    let run = folder.run("stations list in");
    assert!(run.out == wanted && run.err.contains("windows-1252"));
    folder.write("list", b"name,lat,lon\n\xcc\xee\xf1\xea\xe2\xe0,55,30\n");
    folder.run("stations list in").assert_ends(1, "--encoding");
    assert_eq!(column(&folder.output("stations --encoding cp1251 list in"), "name"), ["Москва"]);
}

#[test]
fn a_list_that_could_be_misread_is_refused_with_its_cause() {
    let folder = folder(&[field("t", 850)]);
    for (list, cause) in [
        ("A,50,10\n", "no row has the headings latitude and longitude"),
        ("name,lat,lon\n\nA,50,5,10,5\n", "line 3: it has 5 cells"),
        ("name,lat,lon,,\nA,50,10,note\nB,5,1,2,3\n", "line 3: it has 5 cells"),
        ("name,lat,lon\nA,95,10\n", "line 2: the latitude '95' is not between"),
        ("name,lat,lon\nA,50,\n", "line 2: the longitude is empty"),
        ("name,lat,lon\nA,50,10\n\"B,50,10\nC,50,10\n", "line 3: it has no latitude"),
        ("name,lat,lon\nA,50,10\nB;50;10\n", "line 3: it has no latitude"),
        ("name,lat,lon,Lat\nA,50,10,51\n", "both 'lat' and 'Lat'"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ] {
        folder.write("list", list.as_bytes());
        folder.run("stations list in").assert_ends(1, cause);
    }
    folder.write("list", &bytes_of(&forecast()));
    folder.run("stations list places").assert_ends(1, "is a CSV file, and comes first");
}

#[test]
fn a_name_stays_text_in_a_spreadsheet() {
    let folder = folder(&[field("t", 850)]);
    folder.write(
        "list",
        b"name,lat,lon\n=1+1,50,10\n01001,50,10\nMar 1,50,10\n62103,50,10\n\"a \"\"b\"\"\",50,10\n",
    );
    let names = |flags: &str| column(&folder.output(&format!("stations {flags}list in")), "name");
    assert_eq!(names(""), ["'=1+1", "'01001", "'Mar 1", "62103", "a \"b\""]);
    assert_eq!(names("--raw-names "), ["=1+1", "01001", "Mar 1", "62103", "a \"b\""]);
}
