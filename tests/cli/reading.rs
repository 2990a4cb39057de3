//! Files as people really save them.

use std::io::Write;

use crate::support::Folder;

const CLEAN: &str = "x,y\n1.5,20.25\n-3.0,4.0\n1250.5,0.125\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

/// The smallest workbook that Excel opens. Cells that parse as numbers are stored as numbers.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let mut listed = String::new();
    let mut related = String::new();
    for (id, (name, table)) in sheets.iter().enumerate() {
        listed += &format!(
            r#"<sheet name="{name}" sheetId="{}" r:id="r{id}"/>"#,
            id + 1
        );
        related += &format!(r#"<Relationship Id="r{id}" Target="worksheets/{id}.xml"/>"#);
        let mut rows = String::new();
        for (row, line) in (1..).zip(table.lines()) {
            rows += &format!(r#"<row r="{row}">"#);
            for (column, cell) in ('A'..).zip(line.split('|')) {
                rows += &match cell.parse::<f64>() {
                    Ok(_) => format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#),
                    Err(_) => {
                        format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                    }
                };
            }
            rows += "</row>";
        }
        add(
            &format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    add(
        "xl/workbook.xml",
        format!("<workbook><sheets>{listed}</sheets></workbook>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{related}</Relationships>"),
    );
    archive.finish().unwrap().into_inner()
}

#[test]
fn every_way_of_saving_a_table_gives_the_clean_result() {
    let texts = [
        "\u{feff}x,y\r\n1.5,20.25\r\n-3,4\r\n1250.5,0.125",
        "x,y\r1.5,20.25\r-3,4\r1250.5,0.125\r",
        "X;Y\n1,5;20,25\n-3;4\n1.250,5;0,125\n",
        "sep=;\nx;y\n1,5;20,25\n\u{2212}3;4\n1 250,5;0,125\n;\n",
        "x,y\n\"1,5\",\"20,25\"\n-3,4\n\"1250,5\",\"0,125\"\n",
        "x,y\n1.5,20.25\n-3,4\n\"1,250.5\",0.125\n",
        "Sites, \"as of 2024\n\n# x and y in metres\n y , x \n 20.25 , 1.5\n\n# a remark\n4,-3\n   \n0.125,1250.5\n\n",
        "id\tname\tEasting (m)\tNorthing (m)\n1\ta, b\t1.5\t20.25\n2\t\t-3\t4\n3\tc\t1250.5\t0.125\n",
        "name,posX,posY,x_error\n\"two\nlines, \"\"quoted\"\"\",1.5,20.25,9\n \"a,b\" ,-3,4,9\n5\" mast,1250.5,0.125,9\n",
        "node   x (m)   y (m)\n 1   1.5  20.25\n 2    -3      4\n 3 1250.5 0.125\n",
        "# x y\n1.5e0 2.025E+01\n-3 4\n1250.5 0.125\n",
        "\"x\" \"y\"\n\"1\" 1.5 20.25\n\"2\" -3 4\n\"3\" 1250.5 0.125\n",
        ",x,y\n0,1.5,20.25\n1,-3,4\n2,1250.5,0.125\n",
        "| x | y |\n|---|---|\n| 1.5 | 20.25 |\n| -3 | 4 |\n| 1250.5 | 0.125 |\n",
        "x,y,z\n1.5,20.25,30\n-3,4,\n1250.5,0.125,12\n",
        "1.5,20.25\n-3,4\n1250.5,0.125\n",
        "1,5 20,25\n-3 4\n1250,5 0,125\n",
        "Survey 2024\n7 1.5 20.25\n8 -3 4\n9 1250.5 0.125\n",
        "a;1,5;20,25\nb;-3;4\nc;1250,5;0,125\n",
        "name,x,y\na,1.5,20.25\nb,-3,4\nc,1250.5,0.125\nTotal,1249,24.375\n",
        "[{\"X\": 1.5, \"Y\": 20.25}, {\"Y\": 4, \"X\": -3}, {\"X\": \"1250.5\", \"Y\": 0.125}]",
        "// exported\n[[1.5, 20.25], [-3, 4], [1250.5, 0.125]]",
        "{\"x\": 1.5, \"y\": 20.25}\n{\"x\": -3, \"y\": 4}\n{\"x\": 1250.5, \"y\": 0.125}\n",
        "0 1.5 20.25 10 7 7\n0.0 -3 4\n0 1250.5 0.125 5 1 1 9 2 2\n",
        "$node_(1) set X_ -3\n$node_(1) set Y_ 4\n$node_(0) set Y_ 20.25\n$node_(0) set X_ 1.5\n\
         $ns_ at 1.0 \"$node_(0) set X_ 9\"\n$node_(2) set X_ 1250.5\n$node_(2) set Y_ 0.125\n",
    ];
    let mut files: Vec<Vec<u8>> = texts.iter().map(|text| text.as_bytes().to_vec()).collect();
    files.extend([
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        b"Op\xe9rateur;x;y\n\xe9;1,5;20,25\n\x80;-3;4\nb;1250,5;0,125\n".to_vec(),
        gzip(CLEAN.as_bytes()),
        [gzip(&CLEAN.as_bytes()[..9]), gzip(&CLEAN.as_bytes()[9..])].concat(),
        workbook(&[
            ("About", "Survey|2024"),
            (
                "Sites",
                "Our sites\n\nid|x|y\n1|1.5|20,25\n2|-3|4\n3|1250.5|0.125",
            ),
        ]),
    ]);
    let folder = Folder::new();
    for file in files {
        let run = folder.write("in", &file).shell("inhomog convert - < in");
        assert_eq!(
            run.out,
            CLEAN,
            "{}\n{}",
            String::from_utf8_lossy(&file),
            run.err
        );
    }
}

/// As Excel saves it: texts are shared, and a number that was taken for a date has a date's style.
#[test]
fn a_workbooks_shared_texts_formulas_and_dates_are_told_apart() {
    let parts = [
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="A &amp; B" r:id="r1"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            r#"<Relationships><Relationship Id="r1" Target="/xl/1.xml"/></Relationships>"#,
        ),
        (
            "xl/sharedStrings.xml",
            "<sst><si><t>x</t></si><si><t>y</t></si><si/><si><r><t>A &lt;</t></r><r><t> 1</t></r><rPh><t>hint</t></rPh></si></sst>",
        ),
        (
            "xl/styles.xml",
            r#"<styleSheet><numFmt numFmtId="164" formatCode="0.0&quot; m&quot;"/><numFmt numFmtId="165" formatCode="dd\.mmm"/>
            <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>"#,
        ),
        (
            "xl/1.xml",
            r#"<worksheet><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="str"><v>name</v></c></row>
            <row><c s="0"><f>1+0.234</f><v>1.234</v></c><c><v>5</v></c><c t="s"><v>3</v></c></row>
            <row r="7"><c r="A7" s="1"><v>45414</v></c><c r="B7"><v>6</v></c></row></worksheet>"#,
        ),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive
            .start_file(name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    let folder = Folder::new();
    let run = folder
        .write("in", archive.finish().unwrap().into_inner())
        .ok("convert in --sheet 'a & b' --keep name");
    assert_eq!(
        run.says(&["without a position left out (row 7)"]).out,
        "x,y,name\n1.234,5.0,A < 1\n"
    );
}

#[test]
fn what_is_left_out_is_counted_with_its_lines() {
    let folder = Folder::new();
    folder.write(
        "in",
        "x,y\r\n1,1\r\n\r\n2,n/a\r\n1,1\r\n50,1\r\n#N/A,#N/A\r\n3,3\r\n#4,4\r\n",
    );
    let run = folder.ok("convert in --window 10x10");
    assert_eq!(run.rows(), [[1.0, 1.0], [1.0, 1.0], [3.0, 3.0]]);
    run.says(&[
        "2 rows without a position left out (lines 4, 7)",
        "1 position outside the window left out (line 6)",
        "1 duplicate position kept; --merge 0 merges them (line 5)",
        "1 row after a comment sign left out (line 9)",
    ]);
    assert_eq!(
        folder
            .ok("convert in --window 10x10 --merge 0")
            .rows()
            .len(),
        2
    );
    assert_eq!(
        folder
            .ok("convert in --window 10x10 --merge 3")
            .says(&["within 3"])
            .rows()
            .len(),
        1
    );
    folder.ok("convert in").says(&["the window is estimated"]);
    assert_eq!(folder.ok("convert in --quiet").err, "");
}

#[test]
fn an_ambiguous_file_is_refused_with_the_choices() {
    let folder = Folder::new();
    let cases: [(&str, &[&str], &str, [f64; 2]); 6] = [
        (
            "x,y,lon,lat\n1,2,3,4\n",
            &["--x \"x\" --y \"y\"", "--x \"lon\" --y \"lat\""],
            "--x X --y y",
            [1.0, 2.0],
        ),
        (
            "tx_x,tx_y,rx_x,rx_y\n1,2,3,4\n",
            &["tx_x", "rx_y"],
            "--x rx_x --y rx_y",
            [3.0, 4.0],
        ),
        (
            "name,a,b\nn,1,2\n",
            &["--x", "\"a\", \"b\""],
            "--x 3 --y 2",
            [2.0, 1.0],
        ),
        (
            "1.5 2.5 3.5 4.5\n",
            &["columns 1, 2, 3, 4"],
            "--x 2 --y 4",
            [2.5, 4.5],
        ),
        (
            "x,y\n\"1,234\",\"5,678\"\n",
            &["line 2", "1,234", "--decimal"],
            "--decimal point",
            [1234.0, 5678.0],
        ),
        (
            "name;place\na;3.5, 4.5\n",
            &["--position", "place"],
            "--position place --order xy",
            [3.5, 4.5],
        ),
    ];
    for (text, words, flags, expected) in cases {
        folder.write("in", text).fails("convert in", 1, words);
        assert_eq!(folder.ok(&format!("convert in {flags}")).rows(), [expected]);
    }
    folder.write("in", workbook(&[("A", "x|y\n1|2"), ("B", "x|y\n3|4")]));
    folder.fails("convert in", 1, &["\"A\", \"B\"", "--sheet"]);
    assert_eq!(folder.ok("convert in --sheet b").rows(), [[3.0, 4.0]]);
}

#[test]
fn shifted_cells_are_never_read_as_a_position() {
    let folder = Folder::new();
    folder
        .write("in", "x,y\n1,5,2,5\n")
        .fails("convert in", 1, &["line 2 has 4 cells", "quotes"]);
    folder
        .write("in", "street,floor,x,y\na,1,5,6\nMain St, 12,3,7,8\n")
        .fails("convert in", 1, &["line 3 has 5 cells"]);
    folder.write("in", "id x y power\n1 5 6 20\n2 7 20\n");
    assert_eq!(
        folder.ok("convert in").says(&["line 3"]).rows(),
        [[5.0, 6.0]]
    );
}

#[test]
fn where_ignores_case_and_accents_and_lists_what_is_there() {
    let folder = Folder::new();
    folder.write(
        "in",
        "Opérateur;band;x;y\nORANGE;700.0;1;1\nOrange;800;2;2\nSFR;700;3;3\nFree;700;4;4\n",
    );
    let xs = |flags: &str| {
        folder
            .ok(&format!("convert in {flags}"))
            .rows()
            .iter()
            .map(|row| row[0])
            .collect::<Vec<_>>()
    };
    assert_eq!(xs("--where operateur=orange"), [1.0, 2.0]);
    assert_eq!(
        xs("--where operateur=orange --where OPÉRATEUR=sfr --where band=700"),
        [1.0, 3.0]
    );
    folder.fails(
        "convert in --where operateur=ornage",
        1,
        &["Did you mean", "\"SFR\" (1)", "\"Free\" (1)"],
    );
    folder.fails(
        "convert in --where operator=sfr",
        2,
        &["Did you mean \"Opérateur\""],
    );
    folder.fails(
        "convert in --where operateur=sfr --where band=800",
        1,
        &["no row matches them all"],
    );
    folder.fails("convert in --where sfr", 2, &["COLUMN=VALUE"]);
}

#[test]
fn files_without_positions_name_the_cause() {
    let folder = Folder::new();
    let packed = gzip(CLEAN.as_bytes());
    let cases: [(&[u8], &str); 11] = [
        (b"", "empty"),
        (b"x,y\n", "no positions"),
        (b"hello\n", "no positions"),
        (b"x,y\nnan,inf\n", "no row has a position"),
        (b"<!DOCTYPE html><p>Not found", "web page"),
        (
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x02\0\0\0",
            "not text",
        ),
        (&packed[..packed.len() - 12], "gzip"),
        (b"PK\x03\x04 and no more", "zip archive"),
        (
            b"{\"type\": \"FeatureCollection\", \"features\": [",
            "not valid JSON",
        ),
        (b"{\"type\": \"Polygon\", \"coordinates\": []}", "--window"),
        (
            b"{\"format\": \"inhomog-layout\", \"version\": 2}",
            "Update inhomog",
        ),
    ];
    for (bytes, cause) in cases {
        folder
            .write("in", bytes)
            .fails("measure in", 1, &["in: ", cause]);
    }
    let deep = format!("x|y\n1|{}", "<a>".repeat(300));
    folder
        .write("in", workbook(&[("A", &deep)]))
        .fails("measure in", 1, &["nested deeper"]);
    folder.fails("measure nowhere.csv", 1, &["nowhere.csv", "No such file"]);
    folder.fails("measure .", 1, &["folder"]);
    folder.write("in", CLEAN).fails(
        "measure in --window 5000..6000,0..1",
        1,
        &["holds none of the 3 positions"],
    );
}

/// Each giant is refused under a 1 GB cap on the address space, for less than a few seconds of work.
#[test]
fn oversized_files_are_refused_promptly() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("sparse.csv"))
        .unwrap()
        .set_len(513 << 20)
        .unwrap();
    // Many members, so that the size in the last trailer gives nothing away.
    folder.write("bomb.gz", gzip(&vec![b' '; 8 << 20]).repeat(65));
    let mut stated = gzip(
        &(0..600_000_u32)
            .map(|n| (n.wrapping_mul(n).wrapping_mul(0x9e37_79b9) >> 24) as u8)
            .collect::<Vec<_>>(),
    );
    let end = stated.len() - 4;
    stated[end..].copy_from_slice(&(513_u32 << 20).to_le_bytes());
    folder.write("stated.gz", stated);
    let mut sheet = workbook(&[("A", "x|y\n1|2")]);
    let entry = sheet
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    sheet[entry + 24..entry + 28].copy_from_slice(&(300_u32 << 20).to_le_bytes());
    folder.write("giant.xlsx", sheet);
    for input in [
        "sparse.csv",
        "- < sparse.csv",
        "bomb.gz",
        "stated.gz",
        "giant.xlsx",
    ] {
        let run = folder.shell(&format!("ulimit -v 1048576 -t 3; inhomog measure {input}"));
        assert_eq!(run.status, Some(1), "{input}: {}", run.err);
        run.says(&["larger than the limit"]);
    }
}
