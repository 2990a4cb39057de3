//! What users expect of any command.

use crate::support::Folder;

#[test]
fn version_and_completions_are_printed() {
    let folder = Folder::new();
    assert_eq!(
        folder.ok("--version").out,
        concat!("inhomog ", env!("CARGO_PKG_VERSION"), "\n")
    );
    let run = folder.ok("completions bash > script && . ./script && COMP_WORDS=(inhomog generate --win) COMP_CWORD=2 && _inhomog inhomog --win generate && echo $COMPREPLY");
    assert_eq!(run.out, "--window\n");
}

#[test]
fn a_wrong_call_has_status_2_and_a_hint() {
    let folder = Folder::new();
    let cases = [
        ("genrate", "generate"),
        ("generate uniform --windw 9x9", "--window"),
        ("generate uniform --count 5", "--window"),
        ("generate clustr --window 9x9 --count 5", "cluster"),
        ("generate matern2:radis=1 --window 9x9 --count 5", "radius"),
        ("generate uniform --window 9x0 --count 5", "--window"),
        ("generate uniform --window 9x9", "count"),
        (
            "generate uniform --window 9x9 --count 5 --format jsn",
            "json",
        ),
        (
            "generate uniform --window 9x9 --count 5 --output a.svg",
            "--plot",
        ),
        ("measure sites.csv --measure gird", "grid"),
        ("measure sites.csv --merge nan", "0 or more"),
        ("models thining", "thinning"),
    ];
    for (call, hint) in cases {
        folder.fails(call, 2, &[hint]);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let run = Folder::new().ok("generate uniform --window 9x9 --count 200000 --seed 1 | head -n 1");
    assert_eq!((run.out.as_str(), run.err.as_str()), ("x,y\n", ""));
}

#[test]
fn models_lists_the_whole_catalog() {
    let folder = Folder::new();
    let listing = folder.ok("models").out;
    for model in inhomog::catalog() {
        assert!(listing.contains(model.name()));
        let page = folder.ok(&format!("models {}", model.name())).out;
        assert!(
            model
                .parameters()
                .iter()
                .all(|parameter| page.contains(parameter.name())),
            "{page}"
        );
    }
    assert_eq!(
        folder.ok("models --json").json().as_array().unwrap().len(),
        inhomog::catalog().len()
    );
}
