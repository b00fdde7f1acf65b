//! The `sharpfront` command, run as its users run it.

mod accidents;
mod batches;
mod running;

use serde_json::Value;
use std::path::PathBuf;
use std::process::{Command, Output};

/// A small case: 12³ cells.
const SMALL: &str = "stationary --set resolution=4.8";

/// An empty folder to work in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn names(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// A shell script in which `sharpfront` is the command under test.
    fn script(&self, script: &str) -> Command {
        let binary = PathBuf::from(env!("CARGO_BIN_EXE_sharpfront"));
        let path = std::env::var("PATH").unwrap_or_default();
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path());
        command.env("PATH", format!("{}:{path}", binary.parent().unwrap().display()));
        command.env("RAYON_NUM_THREADS", "1");
        command
    }

    /// Standard output and standard error of a script that must exit with `status`.
    fn expect(&self, status: i32, script: &str) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.script(script).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(found.code(), Some(status), "{script}\n{stderr}");
        assert!(!stderr.contains("panicked"), "{script}\n{stderr}");
        (stdout, stderr)
    }

    /// The result of `sharpfront run`, without what depends on the machine.
    fn run(&self, arguments: &str) -> Value {
        let (json, _) = self.expect(0, &format!("sharpfront run {arguments} --json"));
        let mut result: Value = serde_json::from_str(&json).unwrap();
        for key in ["threads", "wall_seconds"] {
            assert!(result.as_object_mut().unwrap().remove(key).unwrap().is_number());
        }
        result
    }
}
