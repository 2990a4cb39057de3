//! A large file is read on all cores, and standard input line by line. Both must say the same.

use std::fmt::Write;

use crate::support::Folder;

const ROWS: u64 = 40_000;

/// `row(id, x, y)` for each made-up site, with `odd` as a further line far down.
fn table(header: &str, row: fn(u64, f64, f64) -> String, odd: &str) -> String {
    let mut text = header.to_owned();
    for id in 0..ROWS {
        let place = |factor: u64| (id * factor % 1_000_003) as f64 / 1003.0;
        write!(text, "{}", row(id, place(7919), place(104_729))).unwrap();
        if id == 31_234 {
            text += odd;
        }
    }
    text
}

fn assert_both_ways_agree(text: &str, flags: &str) -> usize {
    assert!(text.len() > 1 << 20);
    let folder = Folder::new();
    folder.write("large", text);
    let [file, piped] = ["large", "- <large"].map(|source| {
        folder.shell(&format!(
            "inhomog convert {source} --window 990x990 {flags}"
        ))
    });
    assert_eq!(file.status, piped.status);
    assert_eq!(file.err.replace("large", "standard input"), piped.err);
    assert!(file.out == piped.out, "{}", file.err);
    file.out.lines().count()
}

#[test]
fn clean_tables_give_the_same_positions_and_line_numbers() {
    let bare = table("x,y\n", |_, x, y| format!("{x},{y}\n"), "5,5\n5.0,5e0\n");
    assert!(assert_both_ways_agree(&bare, "") > 39_000);
    assert!(assert_both_ways_agree(bare.trim_end(), "") > 39_000);
    let wide = |id, x, y| format!("S{id};{y:e};op {};{x};\r\n", id % 2);
    let wide = table("\u{feff}Sites\r\n\"id\";Y;owner;X;note\r\n", wide, "");
    assert!(assert_both_ways_agree(&wide, "") > 39_000);
    assert!(assert_both_ways_agree(&wide, "--where 'owner=op 1'") < 20_000);
    let solid = table("x\ty\tz\n", |id, x, y| format!("{x}\t{y}\t{id}\n"), "");
    assert!(assert_both_ways_agree(&solid, "") > 39_000);
}

#[test]
fn one_odd_line_is_handled_as_in_a_small_file() {
    let long = format!("{},1,2\n", "a".repeat(300_000));
    for odd in [
        "\n",
        "# 7,1,2\n",
        "Total,1,2\n",
        "7,nan,2\n",
        "7,1e999,2\n",
        "7,1\n",
        "7,1,2,3\n",
        "7, 1 ,2 m\n",
        "\"7\n8,3,4\n9\",1,2\n",
        "7,1,2\r8,3,4\n",
        "é,1,2\n",
        &long,
    ] {
        let text = table("id,x,y\n", |id, x, y| format!("{id},{x},{y}\n"), odd);
        assert_both_ways_agree(&text, "");
    }
}
