//! The file of ns-3's `ListPositionAllocator`: `x,y` or `x,y,z` lines without a header.

use std::io::Write;

use crate::base::error::Result;
use crate::base::note::Note;
use crate::io::description::{Description, write_comments};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::options::{ReadOptions, WriteOptions};
use crate::io::output::{Sink, numbers};
use crate::io::simulators::axes;
use crate::io::sites::Sites;
use crate::io::table::{records, rows};
use crate::layout::Layout;

pub(super) const FORMAT: Format = Format {
    extensions: &["ns3"],
    write: Some(write),
    is_for_simulator: true,
    ..Format::new(
        "ns3",
        "For ns-3's ListPositionAllocator",
        // Without our comments, such a file is a table like any other.
        |input, _| Description::from_comments(input.text()).is_ours,
        Reader::Sites(read),
    )
};

fn read(input: &Input, options: &ReadOptions) -> Result<Sites> {
    let is_row = |(_, line): (u32, &str)| {
        line.starts_with(|first: char| first.is_alphanumeric() || first == '-')
    };
    let mut sites = match records::lines(input.text()).any(is_row) {
        true => rows::read_lengths(input.text(), options)?,
        false => Sites::new(3, "line"),
    };
    sites.description = Description::from_comments(input.text());
    Ok(sites)
}

/// ns-3 takes a header or a blank line for a node, and skips a line with one column.
fn write(layout: &Layout, _: &WriteOptions, sink: &mut Sink) -> Result<Vec<Note>> {
    write_comments(layout, sink)?;
    for node in 0..layout.pattern.count() {
        numbers(sink, &layout.position(node)[..axes(layout)], ",")?;
        sink.write_all(b"\n")?;
    }
    Ok(Vec::new())
}
