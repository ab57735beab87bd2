//! Wave spectra of 36 by 29 bins, with the axes that the Python scripts have.

use gribforge::products::{BinPacker, Form};

use crate::fields::Field;

/// One sea with its peak at 10 s, whose height varies from point to point.
pub fn wind_sea(grid: Field) -> Vec<u8> {
    packed(grid, |frequency, towards, roughness| {
        let spreading = (towards.to_radians() / 2.0).cos().powi(4);
        let scale = pierson_moskowitz(frequency, 0.1) / 100.0 * spreading;
        roughness.iter().map(|r| (r - 225.0) * scale).collect()
    })
}

/// A wind sea and two swells, whose periods and directions vary from point to point.
pub fn mixed_seas(grid: Field) -> Vec<u8> {
    packed(grid, |frequency, towards, roughness| {
        let density = |r: &f64| {
            let system = |weight: f64, peak: f64, turn: f64, narrowness| {
                let spreading = ((towards - turn * r).to_radians() / 2.0).cos().powi(narrowness);
                weight
                    * pierson_moskowitz(frequency, peak * (1.0 + 0.15 * (turn * r).sin()))
                    * spreading
            };
            system(0.8, 0.18, 7.0, 8) + system(1.5, 0.06, 19.0, 40) + system(0.9, 0.09, -31.0, 40)
        };
        roughness.iter().map(density).collect()
    })
}

fn pierson_moskowitz(frequency: f64, peak: f64) -> f64 {
    let ratio = (peak / frequency).powi(4);
    ratio / frequency * (-1.25 * ratio).max(-20.0).exp()
}

/// `bin` makes the densities of a frequency and a direction from the grid's own values.
fn packed(grid: Field, bin: impl Fn(f64, f64, &[f64]) -> Vec<f64>) -> Vec<u8> {
    let directions: Vec<f64> = (0..36).map(|n| f64::from(10 * n + 5)).collect();
    let frequencies: Vec<f64> = (0..29).map(|n| 0.03453 * 1.1_f64.powi(n)).collect();
    let (header, roughness) = (grid.message(), grid.values());
    let packer =
        BinPacker::for_spectrum(&header, Form::Wmo, roughness.len(), &directions, &frequencies);
    let (packer, mut file) = (packer.unwrap(), Vec::new());
    for (column, &frequency) in frequencies.iter().enumerate() {
        for (row, &direction) in directions.iter().enumerate() {
            let values = bin(frequency, direction, &roughness);
            file.extend(packer.pack(row, column, &values).unwrap().bytes().unwrap());
        }
    }
    file
}
