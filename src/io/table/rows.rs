//! Positions from the rows of a table.

use super::columns::Columns;
use super::form::{Form, data, decimal, form};
use super::number;
use super::plain::{Plain, is_total};
use super::records::{Record, Separator, Splitter};
use crate::base::error::{Error, Result};
use crate::io::options::{Decimal, Order, ReadOptions};
use crate::io::selection::{Selection, label};
use crate::io::sites::{Sites, Tally};
use crate::io::text::{excerpt, fold, is_formula, list};

/// The records from which a table's form is judged.
const SAMPLE: usize = 400;

/// Judging the form looks at no more text than this, however long the lines are.
const SAMPLE_BYTES: usize = 1 << 20;

/// Reads a table that is known to hold x, y and perhaps z under no header, as our files for ns-3 do.
pub(in crate::io) fn read_lengths(text: &str, options: &ReadOptions) -> Result<Sites> {
    let first = data(
        &Splitter::new(text, Separator::Sign(b','))
            .take(SAMPLE)
            .collect::<Vec<_>>(),
    )
    .first()
    .map(|row| row.width());
    let mut options = options.clone();
    if options.x.is_none() && options.position.is_none() && matches!(first, Some(2 | 3)) {
        options.x = Some("1".into());
        options.y = Some("2".into());
        options.z = (first == Some(3)).then(|| "3".into());
    }
    Ok(read_text(text, &options)?.0)
}

/// The positions in a text, and how further lines like its own could be read quickly.
pub(in crate::io) fn read_text(
    text: &str,
    options: &ReadOptions,
) -> Result<(Sites, Option<Plain>)> {
    let mut end = text.len().min(SAMPLE_BYTES);
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    let samples = Separator::ALL.map(|separator| {
        (
            separator,
            Splitter::new(&text[..end], separator)
                .take(SAMPLE)
                .collect::<Vec<_>>(),
        )
    });
    let (form, sample) = form(&samples, options)?;
    let mut splitter = Splitter::new(text, form.separator);
    let mut reader = Reader::new(form, sample, options, "line")?;
    let mut record = Record::default();
    while splitter.read(&mut record) {
        reader.push(&record)?;
    }
    let plain = reader.plain(splitter.line);
    Ok((reader.finish()?, plain))
}

/// Reads rows that are already split into cells, as those of a workbook are.
pub(in crate::io) fn read_records<'a>(
    mut records: impl Iterator<Item = Result<Record<'a>>>,
    options: &ReadOptions,
    place: &'static str,
) -> Result<Sites> {
    let sample = records.by_ref().take(SAMPLE).collect::<Result<Vec<_>>>()?;
    let samples = [(Separator::Sign(b'\t'), sample)];
    let (form, sample) = form(&samples, options)?;
    let mut reader = Reader::new(form, sample, options, place)?;
    sample.iter().try_for_each(|record| reader.push(record))?;
    records.try_for_each(|record| reader.push(&record?))?;
    reader.finish()
}

struct Reader {
    form: Form,
    decimal: Decimal,
    selection: Selection,
    sites: Sites,
    /// A walk that the command wrote lists every node at every time; only its start is read.
    walk_start: Option<String>,
    spelled_degrees: bool,
    missing: Tally,
    first_missing: String,
    commented: Tally,
}

impl Reader {
    fn new(
        form: Form,
        sample: &[Record],
        options: &ReadOptions,
        place: &'static str,
    ) -> Result<Self> {
        let mut rows = data(sample);
        rows.retain(|row| row.line >= form.first_line);
        let mut sites = Sites::new(form.columns.dimension(), place);
        let decimal = match options.decimal {
            Some(decimal) => decimal,
            None => decimal(&form, &rows, &mut sites.notes)?,
        };
        let names: Vec<_> = form
            .columns
            .indices()
            .iter()
            .map(|&column| label(&form.header, column))
            .collect();
        let plain = names
            .iter()
            .zip(["\"x\"", "\"y\"", "\"z\""])
            .all(|(name, axis)| fold(name) == axis);
        if !plain && options.x.is_none() && options.position.is_none() {
            let reason = if form.header.is_empty() {
                "no header, so "
            } else {
                ""
            };
            let plural = if names.len() > 1 { "s" } else { "" };
            sites.say(format!(
                "{reason}positions are read from column{plural} {}",
                list(&names)
            ));
        }
        let is_walk = form.header.len() > 2
            && form.header[..2] == ["time", "node"]
            && options.conditions.is_empty();
        let walk_start = rows
            .first()
            .filter(|_| is_walk)
            .map(|row| row.cell(0).to_owned());
        if let Some(time) = &walk_start {
            sites.say(format!(
                "only the rows at time {} are read; `where=time=T` reads another",
                excerpt(time)
            ));
        }
        let selection = Selection::new(&form.header, form.width, options, &[])?;
        Ok(Self {
            form,
            decimal,
            selection,
            sites,
            walk_start,
            spelled_degrees: false,
            missing: Tally::default(),
            first_missing: String::new(),
            commented: Tally::default(),
        })
    }

    #[inline]
    fn push(&mut self, record: &Record) -> Result<()> {
        if record.line < self.form.first_line {
            return Ok(());
        }
        let width = record.width();
        let whole = self.form.width;
        let mut position = self.form.columns.position(record, self.decimal);
        if record.comment {
            if position.is_some() && width == whole {
                self.commented.add(record.line);
            }
            return Ok(());
        }
        if position.is_some()
            && width > whole
            && !record.cell(whole).starts_with('#')
            && self.shifts()
        {
            return Err(Error::file(format!(
                "line {} has {width} cells where {whole} are expected, so its columns cannot be told apart. \
                 Put quotes around cells that hold the separator, such as numbers with a decimal comma",
                record.line
            )));
        }
        if self
            .walk_start
            .as_ref()
            .is_some_and(|time| time != record.cell(0))
            || !self.selection.accepts(|column| record.cell(column))
        {
            return Ok(());
        }
        // With spaces between cells, a missing one moves all that follow; and a total is no site.
        let gap = self.form.separator == Separator::Spaces && width < whole;
        if gap || is_total(record.cell(0)) {
            position = None;
        }
        match position {
            Some((position, degrees)) => {
                self.spelled_degrees |= degrees;
                self.selection.keep(|column| record.cell(column))?;
                self.sites.push(record.line, position)
            }
            None => {
                if self.missing.count == 0 {
                    let cells = self
                        .form
                        .columns
                        .indices()
                        .iter()
                        .map(|&column| format!("\"{}\"", excerpt(record.cell(column))));
                    self.first_missing = list(cells);
                }
                self.missing.add(record.line);
                Ok(())
            }
        }
    }

    /// The form of further rows, if only their numbers matter.
    fn plain(&self, next_line: u32) -> Option<Plain> {
        let (Separator::Sign(separator), Columns::Axes { columns, .. }) =
            (self.form.separator, &self.form.columns)
        else {
            return None;
        };
        let axes: Vec<_> = (0..self.form.width)
            .map(|cell| columns.iter().position(|&column| column == cell))
            .collect();
        let simple = self.decimal == Decimal::Point
            && self.walk_start.is_none()
            && self.selection.is_idle()
            && axes.iter().flatten().count() == columns.len();
        simple.then_some(Plain {
            separator,
            axes,
            next_line,
        })
    }

    /// Whether a surplus cell may have come from a separator within a cell.
    fn shifts(&self) -> bool {
        self.form.separator != Separator::Sign(b'\t')
    }

    fn finish(mut self) -> Result<Sites> {
        let mut sites = self.sites;
        let is_text = sites.place == "line";
        self.selection.revise(|cell| {
            if is_text && cell.starts_with('\'') && is_formula(cell) {
                // The apostrophe is there for spreadsheets, and is no part of the text.
                cell.remove(0);
            } else if !is_text && number::is_padded(cell) {
                cell.pop();
            }
        });
        sites.columns = self.selection.finish()?;
        if sites.lines.is_empty() && self.missing.count > 0 {
            let lines = self.missing.places(sites.place);
            return Err(Error::file(format!(
                "no row has a position ({lines}); the first holds {}",
                self.first_missing
            )));
        }
        sites.note(&self.missing, "row", "without a position left out");
        sites.note(&self.commented, "row", "after a comment sign left out");
        sites.degrees = self.spelled_degrees
            || match self.form.columns {
                Columns::Axes { degrees, .. } => degrees,
                Columns::Pair { order, .. } => order != Order::Xy,
                Columns::Geometry { .. } => sites.could_be_degrees(),
            };
        Ok(sites)
    }
}
