//! Positions from the rows of a table.

use super::form::{Form, data, decimal, form};
use super::header::{announce, describe, walk_start};
use super::names;
use super::number;
use super::plain::{Plain, total_kind};
use super::position::Plane;
use super::records::{Record, Separator, Splitter};
use crate::base::error::{Error, Result};
use crate::io::options::{Decimal, ReadOptions};
use crate::io::selection::Selection;
use crate::io::sites::{Sites, Tally};
use crate::io::text::{excerpt, is_formula, list};

/// The records from which a table's form is judged.
const SAMPLE: usize = 400;

/// Judging the form looks at no more text than this, however long the lines are.
const SAMPLE_BYTES: usize = 1 << 20;

/// The most cells of a workbook's sheet, or of a table in JSON.
const MOST_CELLS: usize = 200_000_000;

/// Reads a table that is known to hold x, y and perhaps z under no header, as our files for ns-3 do.
pub(in crate::io) fn read_lengths(text: &str, options: &ReadOptions) -> Result<Sites> {
    // The comments may hold a model with its whole map, which is longer than the sample.
    let first = Splitter::new(text, Separator::Sign(b',')).find(|record| !record.comment);
    let mut options = options.clone();
    if let (Some(width @ (2 | 3)), None, None) =
        (first.map(|row| row.width()), &options.x, &options.position)
    {
        options.x = Some("1".into());
        options.y = Some("2".into());
        options.z = (width == 3).then(|| "3".into());
    }
    Ok(read_text(text, &options)?.0)
}

/// The positions in a text, and how further lines like its own could be read quickly.
pub(in crate::io) fn read_text(
    text: &str,
    options: &ReadOptions,
) -> Result<(Sites, Option<Plain>)> {
    // Our own comments may hold a model with its whole map, and do not count.
    let comments = text
        .split_inclusive('\n')
        .take_while(|line| line.starts_with("# inhomog "));
    let (skipped_lines, start) = comments.fold((0, 0), |(lines, bytes), line| {
        (lines + 1, bytes + line.len())
    });
    let mut end = text.len().min(start + SAMPLE_BYTES);
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    let split = |end: usize, separator| {
        let mut splitter = Splitter::new(&text[start..end], separator);
        splitter.line += skipped_lines;
        splitter
    };
    let samples =
        Separator::ALL.map(|separator| (separator, split(end, separator).take(SAMPLE).collect()));
    let (form, sample) = form(&samples, options)?;
    let mut splitter = split(text.len(), form.separator);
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
    // Empty cells take no bytes in these files, so a small file can hold a vast table.
    let mut cells = 0;
    for record in records {
        let record = record?;
        cells += record.cells.len();
        if cells > MOST_CELLS {
            return Err(Error::limit(format!(
                "its table is larger than the limit of {MOST_CELLS} cells, counting empty ones. Cut out the columns you need"
            )));
        }
        reader.push(&record)?;
    }
    reader.finish()
}

struct Reader {
    form: Form,
    decimal: Decimal,
    selection: Selection,
    sites: Sites,
    /// A walk lists every node at every time, and only its start is read: the column of time, and its first cell.
    walk_start: Option<(usize, String)>,
    /// `x`, `y` and `z` were all named, so a row without a z has no position.
    needs_z: bool,
    /// The first column holds names, so that `#1` there is a site and no row that is commented out.
    has_names: bool,
    /// What turns y into the unit of x.
    y_factor: f64,
    /// The number of positions so far and the sums of their coordinates, which a row of totals repeats.
    sums: (usize, [f64; 2]),
    is_spelled_as_degrees: bool,
    lacks_some_z: bool,
    missing: Tally,
    first_missing: String,
    commented: Tally,
    totals: Tally,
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
        announce(&form, &rows, options, &mut sites);
        let y_factor = describe(&form, &rows, &mut sites);
        // Only x, y and z make a solid; a z beside other columns, or named alone, is a height.
        let is_named_x = |column: usize| {
            form.header.get(column).is_none_or(|name| {
                names::role(name).is_some_and(|name| name.role == names::Role::X)
            })
        };
        let is_solid = matches!(form.columns.plane, Plane::Axes { columns: [x, _], degrees: false } if is_named_x(x) && options.z.is_none());
        let needs_z = options.x.is_some() && options.z.is_some();
        sites.z_is_height = !is_solid && !needs_z;

        let first_cells = || {
            rows.iter()
                .map(|row| row.cell(0))
                .filter(|cell| !cell.starts_with('#'))
        };
        let has_ids = first_cells().next().is_some() && first_cells().all(number::is_number);
        Ok(Self {
            selection: Selection::new(&form.header, form.width, options, &[])?,
            walk_start: walk_start(&form, &rows, options),
            has_names: !has_ids && !form.columns.indices().contains(&0),
            form,
            decimal,
            sites,
            needs_z,
            y_factor,
            sums: (0, [0.0; 2]),
            is_spelled_as_degrees: false,
            lacks_some_z: false,
            missing: Tally::default(),
            first_missing: String::new(),
            commented: Tally::default(),
            totals: Tally::default(),
        })
    }

    #[inline]
    fn push(&mut self, record: &Record) -> Result<()> {
        if record.line < self.form.first_line {
            return Ok(());
        }
        let width = record.width();
        let whole = self.form.width;
        let position = self.form.columns.position(record, self.decimal);
        let is_numbered_comment =
            !self.has_names && matches!(record.cell(0).as_bytes(), [b'#', b'0'..=b'9', ..]);
        if record.comment || is_numbered_comment {
            if (position.is_some() || is_numbered_comment) && width == whole {
                self.commented.add(record.line);
            }
            return Ok(());
        }
        // A tab is never part of a cell, so cells beyond the header cannot have shifted the others.
        let may_have_shifted = self.form.separator != Separator::Sign(b'\t');
        if position.is_some()
            && width > whole
            && !record.cell(whole).starts_with('#')
            && may_have_shifted
        {
            return Err(Error::file(format!(
                "line {} has {width} cells where {whole} are expected, so its columns cannot be told apart. \
                 Put quotes around cells that hold the separator, such as numbers with a decimal comma",
                record.line
            )));
        }
        // With spaces between cells, a missing one moves all that follow.
        let has_gap = self.form.separator == Separator::Spaces && width < whole;
        let position =
            position.filter(|position| !(has_gap || self.needs_z && position.values[2].is_nan()));
        if position
            .as_ref()
            .is_some_and(|position| self.is_total(record, position.values))
        {
            self.totals.add(record.line);
            return Ok(());
        }
        let is_later = self
            .walk_start
            .as_ref()
            .is_some_and(|(column, time)| time != record.cell(*column));
        if is_later || !self.selection.accepts(|column| record.cell(column)) {
            return Ok(());
        }
        let Some(position) = position else {
            if self.missing.count == 0 {
                let cells = self
                    .form
                    .columns
                    .indices()
                    .into_iter()
                    .map(|column| record.cell(column));
                self.first_missing = list(cells.map(|cell| format!("\"{}\"", excerpt(cell))));
            }
            self.missing.add(record.line);
            return Ok(());
        };
        let [x, y, z] = position.values;
        self.is_spelled_as_degrees |= position.is_spelled_as_degrees;
        self.lacks_some_z |= z.is_nan();
        self.selection.keep(|column| record.cell(column))?;
        self.sites.push(record.line, [x, y * self.y_factor, z])
    }

    /// Whether a row is named like a total and also holds the sums, or the means, of the rows above.
    /// A site may have such a name too.
    #[inline]
    fn is_total(&mut self, record: &Record, [x, y, _]: [f64; 3]) -> bool {
        /// Totals are often rounded.
        const ROUNDING: f64 = 1e-3;
        let (count, sums) = &mut self.sums;
        if let Some(is_mean) = total_kind(record.cell(0)).filter(|_| *count > 1) {
            let divisor = if is_mean { *count as f64 } else { 1.0 };
            let repeats =
                |(value, sum): (f64, f64)| (value - sum / divisor).abs() <= ROUNDING * value.abs();
            if [x, y].into_iter().zip(*sums).all(repeats) {
                return true;
            }
        }
        *count += 1;
        *sums = [sums[0] + x, sums[1] + y];
        false
    }

    /// The form of further rows, if only their numbers matter.
    fn plain(&self, next_line: u32) -> Option<Plain> {
        let (Separator::Sign(separator), Plane::Line(_) | Plane::Axes { .. }) =
            (self.form.separator, &self.form.columns.plane)
        else {
            return None;
        };
        let mut columns = self.form.columns.indices();
        columns.extend(self.form.columns.z);
        let axes: Vec<_> = (0..self.form.width)
            .map(|cell| columns.iter().position(|&column| column == cell))
            .collect();
        let is_simple = self.decimal == Decimal::Point
            && self.walk_start.is_none()
            && self.selection.is_idle()
            && self.y_factor == 1.0
            && axes.iter().flatten().count() == self.sites.dimension;
        is_simple.then_some(Plain {
            separator,
            axes,
            next_line,
        })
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
        if sites.count() == 0 && self.missing.count > 0 {
            let lines = self.missing.places(sites.place);
            return Err(Error::file(format!(
                "no row has a position ({lines}); the first holds {}",
                self.first_missing
            )));
        }
        if let Some((_, time)) = &self.walk_start {
            sites.say(format!(
                "only the rows at time {} are read; `where=time=T` reads another",
                excerpt(time)
            ));
        }
        sites.note(&self.missing, "row", "without a position left out");
        sites.note(&self.commented, "row", "after a comment sign left out");
        sites.note(&self.totals, "row", "of totals left out");
        // A z with gaps holds the heights of some sites, and must not cost the others their place.
        sites.z_is_height |= self.lacks_some_z;
        let by_values = || sites.description.crs.is_none() && sites.could_be_degrees();
        sites.degrees =
            self.is_spelled_as_degrees || self.form.columns.is_degrees().unwrap_or_else(by_values);
        Ok(sites)
    }
}
