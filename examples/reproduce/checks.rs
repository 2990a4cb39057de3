//! Holds values against the papers and against independent simulations, within sampling error.

/// NumPy's results, from `simulations.py` beside them.
const SIMULATIONS: &str = include_str!("../../tests/reference/simulations.csv");

/// How many standard errors a value may be off. Chance alone takes one value in 16,000 further.
const STANDARD_ERRORS: f64 = 4.0;

/// The half of the last digit in [`SIMULATIONS`], and a little for values that are constant.
const SIMULATIONS_ROUNDING: f64 = 1e-6;

#[derive(Default)]
pub struct Checks {
    pub count: usize,
    pub misses: Vec<String>,
}

impl Checks {
    /// For a value without sampling error.
    pub fn within(&mut self, what: &str, value: f64, expected: f64, tolerance: f64) {
        self.count += 1;
        if value.is_nan() || (value - expected).abs() > tolerance {
            self.misses.push(format!(
                "{what}: {value} is not within {tolerance} of {expected}"
            ));
        }
    }

    /// `error` is the standard error of the difference, and `rounding` that of the printed value.
    pub fn near(&mut self, what: &str, value: f64, expected: f64, error: f64, rounding: f64) {
        self.within(what, value, expected, STANDARD_ERRORS * error + rounding);
    }

    /// Holds a mean over so many `samples` against NumPy's mean of that name.
    pub fn agrees(&mut self, quantity: &str, mean: f64, samples: f64) {
        let row = SIMULATIONS
            .lines()
            .find_map(|line| line.strip_prefix(quantity)?.strip_prefix(','));
        let fields = row.into_iter().flat_map(|row| row.split(','));
        let numbers: Vec<f64> = fields.filter_map(|field| field.parse().ok()).collect();
        let [expected, deviation, their_samples] = numbers[..] else {
            return self.misses.push(format!("{quantity}: no reference"));
        };
        let error = deviation * (1.0 / samples + 1.0 / their_samples).sqrt();
        self.near(quantity, mean, expected, error, SIMULATIONS_ROUNDING);
    }
}
