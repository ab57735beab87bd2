//! `gribforge stations` on one core, beside unpacking the same fields.

use std::fs::{self, File};
use std::io::Write;
use std::process::{Command, Stdio};

use gribforge::Reader;

use crate::fields::{Field, Gaps};
use crate::measured::best_of;
use crate::rows::GLOBAL;

const STATIONS: usize = 1000;
const FIELDS: usize = if cfg!(debug_assertions) { 2 } else { 500 };

pub fn print_table() {
    let Some(program) = option_env!("CARGO_BIN_EXE_gribforge") else { return };
    let folder = tempfile::tempdir().unwrap();
    let (places, fields) = (folder.path().join("places"), folder.path().join("fields"));
    let place =
        |n: usize| format!("S{n},{},{}\n", (n * 61 % 1700) as f64 / 10.0 - 85.0, n as f64 * 0.359);
    let list: String = (0..STATIONS).map(place).collect();
    fs::write(&places, format!("name,latitude,longitude\n{list}")).unwrap();
    let methods = ["nearest", "nearest-valid", "interpolate"];
    println!("\n| {STATIONS} stations, {FIELDS} fields, ms | unpack | {} |", methods.join(" | "));
    println!("|---|--:|--:|--:|--:|");
    let sea = Field { gaps: Gaps::Bitmap, ..GLOBAL };
    for (subject, field) in [
        ("simple", GLOBAL),
        ("simple, bitmap", sea),
        ("CCSDS", GLOBAL.packed("ccsds", 16)),
        ("CCSDS, bitmap", sea.packed("ccsds", 16)),
    ] {
        let (message, mut file) = (field.message(), File::create(&fields).unwrap());
        (0..FIELDS).for_each(|_| file.write_all(message.bytes().unwrap()).unwrap());
        let mut values = message.doubles("values").unwrap();
        let (seconds, ()) = best_of(|| {
            for message in Reader::open(&fields).unwrap() {
                message.unwrap().doubles_into("values", &mut values).unwrap();
            }
        });
        print!("| {subject} | {:.0} |", seconds * 1e3);
        for method in methods {
            let mut command = Command::new("taskset");
            command.args(["-c", "0", program, "stations", "--method", method]);
            command.args([&places, &fields]).stdout(Stdio::null());
            let (seconds, status) = best_of(|| command.status().unwrap());
            assert!(status.success());
            print!(" {:.0} |", seconds * 1e3);
        }
        println!();
    }
}
