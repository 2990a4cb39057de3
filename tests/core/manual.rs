//! The manual's table of models is the catalog.

use std::fmt::Write;

use inhomog::catalog;

/// Parameters that the page explains once for all models.
const SHARED: [&str; 5] = ["intensity", "edge", "target", "tolerance", "measure"];

#[test]
fn the_table_of_models_is_current() {
    let mut table = String::from("| Model | Parameter | Meaning | Takes |\n|---|---|---|---|\n");
    for info in catalog() {
        let aliases: String = info
            .aliases()
            .iter()
            .map(|alias| format!(", `{alias}`"))
            .collect();
        writeln!(
            table,
            "| **`{}`**{aliases} | | {} | |",
            info.name(),
            info.description()
        )
        .unwrap();
        for parameter in info
            .parameters()
            .iter()
            .filter(|parameter| !SHARED.contains(&parameter.name()))
        {
            let default = parameter
                .default()
                .map_or(String::new(), |default| format!("; default {default}"));
            writeln!(
                table,
                "| | `{}` | {} | {}{default} |",
                parameter.name(),
                parameter.description(),
                parameter.accepts()
            )
            .unwrap();
        }
    }
    assert!(
        include_str!("../../docs/models.md").contains(&table),
        "put this table into docs/models.md:\n{table}"
    );
}
