//! Runs the command in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    /// Starts with the manual's example files.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for entry in std::fs::read_dir(Path::new(CHECKOUT).join("examples/data")).unwrap() {
            let entry = entry.unwrap();
            std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a line of bash in which `inhomog` is the command under test.
    pub fn shell(&self, line: &str) -> Run {
        let binaries = Path::new(env!("CARGO_BIN_EXE_inhomog")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command
            .args(["-o", "pipefail", "-c", line])
            .env("PATH", path)
            .env("CHECKOUT", CHECKOUT)
            .current_dir(self.0.path());
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> Run {
        let run = self.shell(&format!("inhomog {arguments}"));
        assert_eq!(run.status, Some(0), "inhomog {arguments}\n{}", run.err);
        run
    }

    /// Expects a status, no result, and a message with these words.
    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, words: &[&str]) {
        let run = self.shell(&format!("inhomog {arguments}"));
        assert_eq!(
            (run.status, run.out.as_str()),
            (Some(status), ""),
            "inhomog {arguments}\n{}",
            run.err
        );
        run.says(words);
    }
}

impl Run {
    #[track_caller]
    pub fn says(&self, words: &[&str]) -> &Self {
        for word in words {
            assert!(
                self.err.contains(word),
                "\"{word}\" is not in:\n{}",
                self.err
            );
        }
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// The numbers of CSV output, below its header.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        self.out.lines().skip(1).map(row).collect()
    }
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}
