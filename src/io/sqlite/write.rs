//! A new database, built table by table in memory.

use super::record::{
    self, FILE_HEADER_BYTES, INDEX_LEAF, INTERIOR, LEAF, MAGIC, Value, put_varint,
};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::io::input::FILE_BYTES;

const PAGE: usize = 4096;

/// An interior page has room for so many children, however large their numbers.
const CHILDREN: usize = 256;

pub(in crate::io) struct Builder {
    bytes: Vec<u8>,
    /// The rows of the table of tables.
    schema: Vec<Vec<u8>>,
}

/// A page that is written, and the last row's number within it.
type Child = (usize, i64);

impl Builder {
    pub(in crate::io) fn new() -> Self {
        Self {
            bytes: vec![0; PAGE],
            schema: Vec::new(),
        }
    }

    /// Adds a table whose rows have rising numbers. A column that is the `INTEGER PRIMARY KEY` takes `Null`.
    pub(in crate::io) fn table(
        &mut self,
        name: &str,
        columns: &str,
        rows: impl Iterator<Item = (i64, Vec<u8>)>,
    ) -> Result<()> {
        let root = self.tree(rows)?;
        let sql = format!("CREATE TABLE {name} ({columns})");
        self.list(["table", name, name], root, Value::of_text(&sql));
        Ok(())
    }

    /// Adds the index that SQLite expects for the nth `UNIQUE` or other key of a table whose only row has the number 1.
    pub(in crate::io) fn index(&mut self, table: &str, nth: usize, key: &[Value]) -> Result<()> {
        let entry = record::encode(&[key, &[Value::Integer(1)]].concat());
        let mut cell = Vec::new();
        put_varint(&mut cell, entry.len() as u64);
        cell.extend(entry);
        let root = self.add(&page(INDEX_LEAF, &[cell], None, 0))?;
        self.list(
            ["index", &format!("sqlite_autoindex_{table}_{nth}"), table],
            root,
            Value::Null,
        );
        Ok(())
    }

    fn list(&mut self, names: [&str; 3], root: usize, sql: Value) {
        let [kind, name, table] = names.map(Value::of_text);
        self.schema.push(record::encode(&[
            kind,
            name,
            table,
            Value::Integer(root as i64),
            sql,
        ]));
    }

    /// The file, marked with an application's four letters and its version.
    pub(in crate::io) fn finish(mut self, application: [u8; 4], version: u32) -> Result<Vec<u8>> {
        let schema = std::mem::take(&mut self.schema);
        let root = self.tree((1..).zip(schema))?;
        // The first page may be an empty root above the true one, which then has a whole page's room.
        let mut first = page(INTERIOR, &[], Some(root), FILE_HEADER_BYTES);
        first[..MAGIC.len()].copy_from_slice(MAGIC);
        first[16..18].copy_from_slice(&(PAGE as u16).to_be_bytes());
        // The versions for reading and writing, no reserved bytes, and three fractions that the format fixes.
        first[18..24].copy_from_slice(&[1, 1, 0, 64, 32, 32]);
        let pages = (self.bytes.len() / PAGE) as u32;
        // The count of changes, of pages and of schemas; the schema's format; UTF-8; the application; the count of changes again.
        let fields = [
            (24, 1),
            (28, pages),
            (40, 1),
            (44, 4),
            (56, 1),
            (60, version),
            (68, u32::from_be_bytes(application)),
            (92, 1),
        ];
        for (at, value) in fields {
            first[at..at + 4].copy_from_slice(&value.to_be_bytes());
        }
        self.bytes[..PAGE].copy_from_slice(&first);
        Ok(self.bytes)
    }

    /// Appends a page, and returns its number.
    fn add(&mut self, page: &[u8]) -> Result<usize> {
        if (self.bytes.len() + PAGE) as u64 > FILE_BYTES {
            return Err(Error::limit(format!(
                "the file would pass the limit of {} MiB. Write CSV",
                FILE_BYTES >> 20
            )));
        }
        let end = self.bytes.len() + PAGE;
        memory::reserve(&mut self.bytes, PAGE)?;
        self.bytes.extend_from_slice(page);
        self.bytes.resize(end, 0);
        Ok(end / PAGE)
    }

    /// Writes a table's pages, and returns the root's number.
    fn tree(&mut self, rows: impl Iterator<Item = (i64, Vec<u8>)>) -> Result<usize> {
        const LEAF_HEADER: usize = 8;
        let mut level: Vec<Child> = Vec::new();
        let mut cells = Vec::new();
        let mut used = LEAF_HEADER;
        let mut last = 0;
        for (id, row) in rows {
            let cell = self.cell(id, &row)?;
            if used + cell.len() + 2 > PAGE {
                level.push((
                    self.add(&page(LEAF, &std::mem::take(&mut cells), None, 0))?,
                    last,
                ));
                used = LEAF_HEADER;
            }
            used += cell.len() + 2;
            cells.push(cell);
            last = id;
        }
        level.push((self.add(&page(LEAF, &cells, None, 0))?, last));
        while level.len() > 1 {
            // Equal shares leave no page with a single child, which SQLite takes for damage.
            let parents = level.len().div_ceil(CHILDREN);
            let share = |parent: usize| {
                &level[parent * level.len() / parents..(parent + 1) * level.len() / parents]
            };
            level = (0..parents)
                .map(|parent| self.interior(share(parent)))
                .collect::<Result<_>>()?;
        }
        Ok(level[0].0)
    }

    fn interior(&mut self, children: &[Child]) -> Result<Child> {
        let (right, last) = children[children.len() - 1];
        let cell = |&(child, last): &Child| {
            let mut cell = (child as u32).to_be_bytes().to_vec();
            put_varint(&mut cell, last as u64);
            cell
        };
        let cells = Vec::from_iter(children[..children.len() - 1].iter().map(cell));
        Ok((self.add(&page(INTERIOR, &cells, Some(right), 0))?, last))
    }

    /// A row as a leaf holds it. What does not fit is written to a chain of pages.
    fn cell(&mut self, id: i64, row: &[u8]) -> Result<Vec<u8>> {
        let (local, rest) = row.split_at(record::local_bytes(row.len(), PAGE));
        let mut cell = Vec::new();
        put_varint(&mut cell, row.len() as u64);
        put_varint(&mut cell, id as u64);
        cell.extend_from_slice(local);
        let mut next = 0_u32;
        for part in rest.chunks(PAGE - 4).rev() {
            next = self.add(&[&next.to_be_bytes(), part].concat())? as u32;
        }
        if next > 0 {
            cell.extend(next.to_be_bytes());
        }
        Ok(cell)
    }
}

/// A page whose header begins at `start`, with its cells at its end.
fn page(kind: u8, cells: &[Vec<u8>], right_child: Option<usize>, start: usize) -> Vec<u8> {
    let mut page = vec![0; PAGE];
    let mut content = PAGE;
    let mut pointers = Vec::new();
    for cell in cells {
        content -= cell.len();
        page[content..content + cell.len()].copy_from_slice(cell);
        pointers.extend((content as u16).to_be_bytes());
    }
    let mut header = vec![kind, 0, 0];
    header.extend((cells.len() as u16).to_be_bytes());
    header.extend((content as u16).to_be_bytes());
    header.push(0);
    header.extend(
        right_child
            .into_iter()
            .flat_map(|child| (child as u32).to_be_bytes()),
    );
    header.extend(pointers);
    page[start..start + header.len()].copy_from_slice(&header);
    page
}
