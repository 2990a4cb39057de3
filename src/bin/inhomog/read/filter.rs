//! `--where COLUMN=VALUE`.

use std::collections::BTreeMap;
use std::str::FromStr;

use crate::failure::{Failure, Outcome};
use crate::text::{excerpt, fold, hint, list};

/// Only so many different values of a column are kept for the message when none matches.
const REMEMBERED: usize = 1000;

#[derive(Clone, Debug)]
pub struct Condition {
    pub column: String,
    pub value: String,
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (column, value) = text
            .split_once('=')
            .ok_or("write it as COLUMN=VALUE, such as operator=orange")?;
        Ok(Self {
            column: column.trim().into(),
            value: value.trim().into(),
        })
    }
}

/// The conditions on one column, of which a row must meet any.
struct Test {
    column: usize,
    name: String,
    wanted: Vec<Wanted>,
    seen: BTreeMap<String, usize>,
}

struct Wanted {
    given: String,
    folded: String,
    number: Option<f64>,
    met: bool,
}

/// Keeps the rows that pass the test on every column.
pub struct Filter {
    tests: Vec<Test>,
    any_passed: bool,
}

/// `20815.0` is the operator 20815 after a trip through a data frame. Long identifiers, which
/// a float would round, are compared as text only.
fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.abs() < 9e15)
}

impl Filter {
    pub fn new(
        conditions: &[Condition],
        mut find: impl FnMut(&str) -> Outcome<usize>,
    ) -> Outcome<Self> {
        let mut tests: Vec<Test> = Vec::new();
        for Condition {
            column: name,
            value,
        } in conditions
        {
            let column = find(name).map_err(|failure| failure.about("--where"))?;
            let wanted = Wanted {
                given: value.clone(),
                folded: fold(value),
                number: number(value),
                met: false,
            };
            match tests.iter_mut().find(|test| test.column == column) {
                Some(test) => test.wanted.push(wanted),
                None => tests.push(Test {
                    column,
                    name: name.clone(),
                    wanted: vec![wanted],
                    seen: BTreeMap::new(),
                }),
            }
        }
        Ok(Self {
            tests,
            any_passed: false,
        })
    }

    #[inline]
    pub fn accepts<'a>(&mut self, cell: impl Fn(usize) -> &'a str) -> bool {
        let mut passes = true;
        for test in &mut self.tests {
            passes &= test.accepts(cell(test.column));
        }
        self.any_passed |= passes;
        passes
    }

    /// Fails if a value matched no row, since that is far more often a slip than a wish.
    pub fn finish(&self) -> Outcome {
        for test in &self.tests {
            let Some(unmet) = test.wanted.iter().find(|wanted| !wanted.met) else {
                continue;
            };
            let mut seen: Vec<_> = test.seen.iter().collect();
            seen.sort_by_key(|(_, rows)| std::cmp::Reverse(**rows));
            return Err(Failure::work(format!(
                "no row has {}={}. {}The values present are {}",
                test.name,
                unmet.given,
                hint(&unmet.given, test.seen.keys().map(String::as_str)),
                list(
                    seen.iter()
                        .map(|(value, rows)| format!("\"{}\" ({rows})", excerpt(value)))
                )
            )));
        }
        if self.tests.is_empty() || self.any_passed {
            return Ok(());
        }
        Err(Failure::work(
            "each --where matches some rows, but no row matches them all",
        ))
    }
}

impl Test {
    fn accepts(&mut self, cell: &str) -> bool {
        if let Some(rows) = self.seen.get_mut(cell) {
            *rows += 1;
        } else if self.seen.len() < REMEMBERED {
            self.seen.insert(cell.into(), 1);
        }
        let folded = fold(cell);
        let number = number(cell);
        let mut passes = false;
        for wanted in &mut self.wanted {
            let meets = wanted.folded == folded || (number.is_some() && wanted.number == number);
            wanted.met |= meets;
            passes |= meets;
        }
        passes
    }
}
