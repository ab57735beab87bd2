//! Times gribforge beside ecCodes and g2c, where those are installed, and prints a Markdown table.
//!
//! `cargo bench -- WORD...` runs the rows that have one of the words, and the word `width` adds
//! simple packing at every width. `make bench` sets these variables, through `with_peers.py`:
//!
//! | Variable | Names |
//! |---|---|
//! | `ECCODES_LIBRARY` | an ecCodes besides the system's, whose results gribforge must give |
//! | `DWD_DEFINITIONS` | the definitions path of the rows for DWD |
//! | `PYTHON_WITH_ECCODES` | the Python that `waves.py` and `partitions.py` run on |

mod fields;
mod g2c;
mod library;
mod measured;
mod rows;
mod spectra;
mod stations;
mod threads;
mod work;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use g2c::G2c;
use gribforge::Reader;
use library::Library;
use measured::{Measured, best_of};
use rows::{Input, Row};

/// Makes this program do one row's work with one library. Each gets a process of its own.
const WORKER: &str = "--worker";

/// A message may be this many times as long as ecCodes'.
const LONGEST: f64 = 1.02;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Ours,
    /// The ecCodes that gribforge must agree with.
    Reference,
    OtherEccodes,
    G2c,
}

struct Runner {
    name: String,
    library: PathBuf,
    role: Role,
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let [flag, library, work, file] = &arguments[..]
        && flag == WORKER
    {
        match work.strip_prefix("g2c-") {
            Some(work) => {
                G2c::load(library.as_ref()).unwrap().measure(work, &fs::read(file).unwrap())
            }
            None => work::measure(library.as_ref(), work, file.as_ref()),
        }
        .print();
        return ExitCode::SUCCESS;
    }
    let words = arguments.iter().filter(|argument| !argument.starts_with('-'));
    let words: Vec<String> = words.map(|word| word.to_lowercase()).collect();
    let is_chosen = |name: &str| {
        words.is_empty() || words.iter().any(|word| name.to_lowercase().contains(word))
    };
    let widths = rows::widths().filter(|_| words.iter().any(|word| word.starts_with("width")));
    let mut rows: Vec<Row> = rows::usual().into_iter().chain(widths).collect();
    rows.retain(|row| is_chosen(&format!("{} {}", row.work, row.subject)));
    let is_sound = print_table(&rows);
    if is_chosen("stations") {
        stations::print_table();
    }
    if is_chosen("threads") {
        threads::print_table();
    }
    if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether every row gave the reference's result, in no more than the allowed room.
fn print_table(rows: &[Row]) -> bool {
    let library = env::current_exe().unwrap().with_file_name("libgribforge.so");
    let (ours, peers) = (Runner { name: "gribforge".into(), library, role: Role::Ours }, peers());
    let heads: String = peers.iter().map(|peer| format!(" Times {} |", peer.name)).collect();
    println!("| Work | Subject | Points | ms |{heads}");
    println!("|---|---|--:|--:|{}", "--:|".repeat(peers.len()));
    let folder = tempfile::tempdir().unwrap();
    let (file, mut written, mut is_sound) = (folder.path().join("input"), None, true);
    for row in rows {
        if written.replace(row.input) != Some(row.input) {
            fs::write(&file, row.input.bytes()).unwrap();
        }
        let Some(own) = ours.run(row, &file) else { continue };
        let own = own.unwrap_or_else(|words| panic!("{} {}: {words}", row.work, row.subject));
        let first = Reader::open(&file).unwrap().next().unwrap().unwrap();
        let (points, ms) = (first.long("numberOfPoints").unwrap(), rounded(own.seconds * 1e3));
        print!("| {} | {} | {points} | {ms} |", row.work, row.subject);
        for peer in &peers {
            let (cell, agrees) = match peer.run(row, &file) {
                None => (String::new(), true),
                Some(Err(_)) => ("fails".into(), false),
                Some(Ok(theirs)) => verdict(&own, &theirs, peer.tolerance(row)),
            };
            is_sound &= agrees || peer.role != Role::Reference;
            print!(" {cell} |");
        }
        println!();
    }
    is_sound
}

fn verdict(ours: &Measured, theirs: &Measured, tolerance: f64) -> (String, bool) {
    let (ratio, size) = (theirs.seconds / ours.seconds, ours.bytes as f64 / theirs.bytes as f64);
    match rounded(ratio) {
        _ if !ours.agrees_with(theirs, tolerance) => ("results differ".into(), false),
        ratio if size > LONGEST => (format!("{ratio}, {:.0}% larger", 100.0 * size - 100.0), false),
        ratio => (ratio, true),
    }
}

/// To two significant digits, or to a whole number.
fn rounded(number: f64) -> String {
    format!("{number:.*}", (1.0 - number.log10().floor()).max(0.0) as usize)
}

fn peers() -> Vec<Runner> {
    let eccodes = |library: PathBuf, role| {
        let name = Library::load(&library).filter(|found| !found.is_gribforge)?.name();
        Some(Runner { name, library, role })
    };
    let reference = env::var_os("ECCODES_LIBRARY").map(|path| {
        eccodes(path.into(), Role::Reference).expect("ECCODES_LIBRARY can't be loaded")
    });
    let system = ["libeccodes.so.0", "libeccodes.so"].into_iter();
    let system = system.filter_map(|name| eccodes(name.into(), Role::OtherEccodes));
    let system = system.take(1).find(|found| reference.iter().all(|one| one.name != found.name));
    let mut g2c = ["libg2c.so.0d", "libg2c.so.0", "libg2c.so"].map(PathBuf::from).into_iter();
    let g2c = g2c.find(|name| G2c::load(name).is_some());
    let g2c = g2c.map(|library| Runner { name: "g2c".into(), library, role: Role::G2c });
    [reference, system, g2c].into_iter().flatten().collect()
}

impl Runner {
    /// `None` if the row is not for this library.
    fn run(&self, row: &Row, file: &Path) -> Option<Result<Measured, String>> {
        let mut command = Command::new(env::current_exe().unwrap());
        command.arg(WORKER).arg(&self.library);
        match (row.work, self.role) {
            (work @ ("waves" | "partitions"), Role::Ours) => {
                return Some(Ok(waves(option_env!("CARGO_BIN_EXE_gribforge")?, work, file)));
            }
            (work @ ("waves" | "partitions"), Role::Reference) => {
                command = Command::new(env::var_os("PYTHON_WITH_ECCODES")?);
                command.arg(format!("{}/benches/speed/{work}.py", env!("CARGO_MANIFEST_DIR")))
            }
            (work, Role::G2c) if suits_g2c(row) => command.arg(format!("g2c-{work}")),
            ("copy", Role::Ours) => command.arg("copy"),
            ("waves" | "partitions" | "copy", _) | (_, Role::G2c) => return None,
            (work, _) => command.arg(work),
        };
        command.arg(file).env_remove("ECCODES_DEFINITION_PATH");
        if row.input.needs_dwd_definitions() {
            // DWD's definitions fit one release of ecCodes.
            let path =
                env::var_os("DWD_DEFINITIONS").filter(|_| self.role != Role::OtherEccodes)?;
            command.env("ECCODES_DEFINITION_PATH", path).env("ECCODES_VERSION_CHECK_OFF", "1");
        }
        let output = command.output().unwrap();
        let measured = Measured::parse(&output.stdout).filter(|_| output.status.success());
        Some(measured.ok_or_else(|| String::from_utf8_lossy(&output.stderr).into()))
    }

    /// How far a number may be from gribforge's. ecCodes' values must be the very same.
    fn tolerance(&self, row: &Row) -> f64 {
        match row.work {
            "waves" => 1e-3,
            // 1% of the heights.
            "partitions" => 2e-2,
            "coordinates" | "statistics" => 1e-5,
            // Single precision, and for packing also one step of 16 bits.
            "pack" | "pack-floats" if self.role == Role::G2c => 1.1e-3,
            _ if self.role == Role::G2c => 1e-4,
            "unpack-floats" if self.role == Role::OtherEccodes => 1e-4,
            _ => 0.0,
        }
    }
}

fn suits_g2c(row: &Row) -> bool {
    let Input::Field(field) = row.input else { return false };
    let has_packing =
        ["simple", "complex", "png", "jpeg"].map(|name| field.packing.starts_with(name));
    row.work.contains("pack") && field.edition == 2 && has_packing.contains(&true)
}

/// Times the whole command. The result is the wave heights.
fn waves(program: &str, work: &str, spectrum: &Path) -> Measured {
    let output = spectrum.with_file_name("waves");
    let flags: &[_] = match work {
        "partitions" => &["--partitions", "3", "-p", "hs", "--dialect", "wave"],
        _ => &[],
    };
    let run = || {
        Command::new(program).arg("waves").args(flags).args([spectrum, &output]).status().unwrap()
    };
    let (seconds, status) = best_of(run);
    assert!(status.success());
    let heights = Reader::open(output).unwrap().next().unwrap().unwrap();
    Measured { seconds, bytes: 0, result: heights.doubles("values").unwrap() }
}
