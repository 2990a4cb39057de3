//! Every example of the command, in the manual and in `--help`, is run.

use std::path::Path;

use crate::support::{CHECKOUT, Folder};

/// The `$ inhomog` lines of a page's console blocks, each with the output shown below it.
fn examples(page: &str) -> Vec<(String, Vec<String>)> {
    let mut examples: Vec<(String, Vec<String>)> = Vec::new();
    for block in page.replace("\\\n", " ").split("```console\n").skip(1) {
        let mut ours = false;
        for line in block
            .lines()
            .take_while(|line| !line.trim_start().starts_with("```"))
            .map(str::trim)
        {
            match line.strip_prefix("$ ") {
                Some(call) => {
                    ours = call.starts_with("inhomog");
                    examples.extend(ours.then(|| (call.to_owned(), Vec::new())));
                }
                None if ours => examples.last_mut().unwrap().1.push(line.to_owned()),
                None => {}
            }
        }
    }
    examples
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A page's examples run in order in one folder, and must print the lines shown; `...` stands for any text.
#[test]
fn the_manuals_examples_print_what_it_shows() {
    let pages = std::fs::read_dir(Path::new(CHECKOUT).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = pages
        .chain([Path::new(CHECKOUT).join("README.md")])
        .filter(|path| path.is_file() && path.extension().is_some_and(|end| end == "md"));
    let mut ran = 0;
    let mut faults = Vec::new();
    for page in pages {
        let folder = Folder::new();
        folder.shell("mkdir examples && cp -r \"$CHECKOUT/examples/data\" examples");
        for (call, shown) in examples(&std::fs::read_to_string(&page).unwrap()) {
            let run = folder.shell(&call);
            let printed = squeezed(&format!("{}\n{}", run.err, run.out));
            let meant_to_fail = shown.iter().any(|line| line.starts_with("error:"));
            let missing = shown.iter().find(|line| {
                line.split("...")
                    .any(|part| !printed.contains(&squeezed(part)))
            });
            if (run.status != Some(0)) != meant_to_fail || missing.is_some() {
                let start: String = run.out.chars().take(2000).collect();
                faults.push(format!(
                    "{}: {call}\nstatus {:?}, missing {missing:?}\n{}{start}",
                    page.display(),
                    run.status,
                    run.err
                ));
            }
            ran += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(ran > 10, "only {ran} examples were found");
}

#[test]
fn the_examples_in_help_run() {
    let folder = Folder::new();
    folder.ok("generate cluster:target=0.5 --window 1000x1000 --count 60 --output layout.json");
    let overview = folder.ok("--help").out;
    let listed = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help");
    for command in [""].into_iter().chain(commands) {
        let help = folder.ok(&format!("{command} --help")).out;
        let examples: Vec<_> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  inhomog "))
            .collect();
        assert!(!examples.is_empty(), "{command} has no example");
        for example in examples {
            folder.ok(example);
        }
    }
}
