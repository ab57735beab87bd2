//! Round numbers along an axis or a colour bar.

/// The least and the greatest of the finite numbers, if there are any.
pub fn extremes(numbers: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let ranges = numbers.into_iter().filter(|number| number.is_finite()).map(|number| [number; 2]);
    ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The first of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0)
}

/// As [`round_step`], but wide steps divide a right angle.
pub fn degree_step(least: f64) -> f64 {
    match least > 10.0 {
        true => [15.0, 30.0, 60.0].into_iter().find(|&step| step >= least).unwrap_or(90.0),
        false => round_step(least),
    }
}

/// Round numbers from `low` to `high`, with at most `most` steps between them.
pub fn ticks(range: [f64; 2], most: f64) -> Vec<f64> {
    multiples(round_step((range[1] - range[0]) / most), range)
}

pub fn multiples(step: f64, [low, high]: [f64; 2]) -> Vec<f64> {
    // The bound ends the run where the step is lost in rounding.
    let numbers = (0..200).map(|n| tidy(((low / step - 1e-9).ceil() + f64::from(n)) * step));
    let mut numbers: Vec<_> = numbers.take_while(|&number| number <= high + step * 1e-9).collect();
    numbers.dedup();
    numbers
}

/// Round numbers in about equal ratios between two positive ones, with at most `most` steps.
pub fn logarithmic_ticks([low, high]: [f64; 2], most: f64) -> Vec<f64> {
    let decades = (high / low).log10();
    let factors: &[f64] = match most / decades {
        10.0.. => return ticks([low, high], most),
        6.0.. => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
        3.0.. => &[1.0, 2.0, 5.0],
        2.0.. => &[1.0, 3.0],
        _ => &[1.0],
    };
    let exponents = low.log10().floor() as i32..=high.log10().ceil() as i32;
    let powers = exponents.step_by((decades / most).ceil().max(1.0) as usize);
    let all = powers.flat_map(|n| factors.iter().map(move |factor| tidy(factor * 10_f64.powi(n))));
    all.filter(|number| (low..=high).contains(number)).collect()
}

/// Drops the error of binary arithmetic, so that 3 times 0.1 is 0.3, and -0 is 0.
fn tidy(number: f64) -> f64 {
    format!("{number:.12e}").parse().unwrap_or(number) + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round() {
        assert_eq!(ticks([-0.05, 0.31], 4.0), [0.0, 0.1, 0.2, 0.3]);
        assert_eq!(logarithmic_ticks([0.15, 12.0], 7.0), [0.2, 0.5, 1.0, 2.0, 5.0, 10.0]);
        assert_eq!(logarithmic_ticks([1e-8, 1.0], 4.0), [1e-8, 1e-6, 1e-4, 1e-2, 1.0]);
    }
}
