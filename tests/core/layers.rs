//! The shape of `src/`: folders import only from earlier ones, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

/// Each may import from those before it.
const FOLDERS: [&str; 16] = [
    "base",
    "geometry",
    "geo",
    "measures",
    "summaries",
    "theory",
    "network",
    "models",
    "layout",
    "fit",
    "mobility",
    "deploy",
    "io",
    "render",
    "ffi",
    "bin",
];

/// A module or an item, by the names on the way to it.
type Route = Vec<String>;

/// The paths that one file names.
#[derive(Default)]
struct File {
    /// What its `use` declarations bring into scope, by name.
    bindings: BTreeMap<String, Route>,
    /// All paths but those that it only exports again, as a `mod.rs` does.
    paths: Vec<Route>,
}

/// Words and single marks, without comments, strings and the unit tests at the end.
fn tokens(source: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut rest = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let raw_hashes = rest.strip_prefix('r').and_then(|after| {
            let hashes = after.len() - after.trim_start_matches('#').len();
            after[hashes..].starts_with('"').then_some(hashes)
        });
        let len = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(hashes) = raw_hashes {
            let end = format!("\"{}", "#".repeat(hashes));
            hashes + 2 + rest[hashes + 2..].find(&end).unwrap() + end.len()
        } else if rest.starts_with("'\"'") || rest.starts_with("'\\\"'") {
            rest[1..].find('\'').unwrap() + 2
        } else if first == '"' {
            let mut end = 1;
            while rest.as_bytes()[end] != b'"' {
                end += if rest.as_bytes()[end] == b'\\' { 2 } else { 1 };
            }
            end + 1
        } else if first.is_whitespace() {
            first.len_utf8()
        } else {
            let len = match first {
                ':' if rest.starts_with("::") => 2,
                _ if is_word(first) => rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            tokens.push(&rest[..len]);
            len
        };
        rest = &rest[len..];
    }
    tokens
}

/// Reads `a::b::{c, d as e}` from the front of `tokens`, and adds each path with the name it gets.
fn read_paths(tokens: &mut &[&str], mut route: Route, found: &mut Vec<(String, Route)>) {
    while let Some(&token) = tokens.split_off_first() {
        if token == "{" {
            while tokens[0] != "}" {
                read_paths(tokens, route.clone(), found);
                *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
            }
            return;
        }
        if token != "self" || route.is_empty() {
            route.push(token.to_owned());
        }
        match *tokens {
            ["::", rest @ ..] => *tokens = rest,
            ["as", name, rest @ ..] => {
                *tokens = rest;
                return found.push((name.to_string(), route));
            }
            _ => return found.push((route[route.len() - 1].clone(), route)),
        }
    }
}

fn read_file(source: &str) -> File {
    let tokens = tokens(source);
    let mut file = File::default();
    for start in 0..tokens.len() {
        let (before, mut rest) = tokens.split_at(start);
        if rest.get(1) != Some(&"::") || matches!(before, [.., "::"]) {
            continue;
        }
        let statement = before.rsplit(|&token| token == ";").next().unwrap();
        let is_use = matches!(before, [.., "use"]);
        if statement.contains(&"use") && !is_use {
            // Within the braces of a `use`, which has been read as a whole.
            continue;
        }
        let mut found = Vec::new();
        read_paths(&mut rest, Route::new(), &mut found);
        if !matches!(before, [.., "pub" | ")", "use"]) {
            file.paths
                .extend(found.iter().map(|(_, path)| path.clone()));
        }
        if is_use {
            file.bindings.extend(found);
        }
    }
    file
}

/// The files of one crate, by their modules.
#[derive(Default)]
struct Crate(BTreeMap<Route, File>);

impl Crate {
    fn read(&mut self, folder: &Path, module: &[String]) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let mut inner = module.to_vec();
            if !["mod", "lib", "main"].contains(&name) {
                inner.push(name.to_owned());
            }
            if path.is_dir() && name != "bin" {
                self.read(&path, &inner);
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                self.0
                    .insert(inner, read_file(&fs::read_to_string(&path).unwrap()));
            }
        }
    }

    /// The module that defines what `path` names in `from`, and whether that is the module itself.
    /// A name from outside the crate counts as defined in `from`.
    fn resolve(&self, from: &Route, path: &[String]) -> (Route, bool) {
        let mut module = from.clone();
        for name in path {
            let child = [module.clone(), vec![name.clone()]].concat();
            let binding = self.0[&module].bindings.get(name);
            match (name.as_str(), binding) {
                ("crate", _) => module.clear(),
                ("super", _) => drop(module.pop()),
                ("self", _) => {}
                _ if self.0.contains_key(&child) => module = child,
                (_, Some(bound)) if bound[0] != *name => match self.resolve(&module, bound) {
                    (inner, true) => module = inner,
                    item => return item,
                },
                _ => return (module, false),
            }
        }
        (module, true)
    }

    /// For each file, the other files whose items it uses.
    fn imports(&self) -> BTreeMap<&Route, BTreeSet<Route>> {
        let of_file = |(module, file): (_, &File)| {
            let targets = file.paths.iter().map(|path| self.resolve(module, path));
            let items = targets.filter(|(target, is_module)| !is_module && target != module);
            (module, items.map(|(target, _)| target).collect())
        };
        self.0.iter().map(of_file).collect()
    }

    /// The shortest circle through each file that lies on one.
    fn circles(&self) -> BTreeSet<String> {
        let imports = self.imports();
        let mut circles = BTreeSet::new();
        for &start in imports.keys() {
            let mut seen = BTreeSet::new();
            let mut ways = VecDeque::from([vec![start]]);
            while let Some(mut way) = ways.pop_front() {
                let next = &imports[way[way.len() - 1]];
                if next.contains(start) {
                    // From its least file on, a circle reads the same whichever file found it.
                    let least = (0..way.len()).min_by_key(|&place| way[place]).unwrap();
                    way.rotate_left(least);
                    let names: Vec<_> = way.iter().map(|module| module.join("::")).collect();
                    circles.insert(names.join(" -> "));
                    break;
                }
                for module in next.iter().filter(|&module| seen.insert(module)) {
                    ways.push_back([&way[..], &[module]].concat());
                }
            }
        }
        circles
    }

    fn upward_imports(&self) -> Vec<String> {
        let rank = |module: &Route| {
            let folder = module.first().map_or("bin", String::as_str);
            let rank = FOLDERS.iter().position(|&known| known == folder);
            rank.unwrap_or_else(|| panic!("src/{folder} has no place in the order of the folders"))
        };
        let mut wrong = Vec::new();
        for (module, targets) in self.imports() {
            let own = rank(module);
            for target in targets.iter().filter(|target| rank(target) > own) {
                wrong.push(format!("{} uses {}", module.join("::"), target.join("::")));
            }
        }
        wrong
    }
}

fn read_crate(folder: &str) -> Crate {
    let mut all = Crate::default();
    all.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &[]);
    all
}

#[test]
fn folders_import_only_from_earlier_ones() {
    let library = read_crate("src");
    assert!(library.imports().values().flatten().count() > 500);
    let wrong = library.upward_imports();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = ["src", "src/bin/inhomog"].map(|folder| read_crate(folder).circles());
    assert!(circles.iter().all(BTreeSet::is_empty), "{circles:#?}");
}

#[test]
fn the_check_sees_through_exports_braces_and_strings() {
    let files = [
        ("", "pub use models::Model;"),
        ("base", "pub(crate) use a::A;"),
        (
            "base/a",
            "use crate::{Model as M, base::{self}}; // super::b::B",
        ),
        (
            "base/b",
            "fn f() { g('\"', \"crate::Model\", super::A::new()) }",
        ),
        ("models", "use crate::base::b; struct Model(b::B);"),
    ];
    let module = |path: &str| path.split_terminator('/').map(str::to_owned).collect();
    let sample = Crate(
        files
            .map(|(path, source)| (module(path), read_file(source)))
            .into(),
    );
    assert_eq!(sample.upward_imports(), ["base::a uses models"]);
    assert_eq!(
        sample.circles(),
        ["base::a -> models -> base::b".to_owned()].into()
    );
}
