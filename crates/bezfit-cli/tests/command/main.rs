//! The command, run as a user runs it.
#![cfg(test)]

mod defaults;
mod files;
mod fitting;
mod manual;
mod measurements;
mod methods;
mod originals;
mod parts;
mod plots;
mod production;
mod ranking;
mod tracing;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use bezfit_curve::Drawing;
use tempfile::TempDir;

/// A scratch folder that the command runs in.
struct Folder(TempDir);

struct Run {
    status: i32,
    out: String,
    messages: String,
}

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, content) in files {
            let path = folder.0.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        folder
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bezfit"));
        command.args(line.split(' ')).current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn pipe(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code().unwrap(),
            out: String::from_utf8_lossy(&output.stdout).into_owned(),
            messages: String::from_utf8(output.stderr).unwrap(),
        }
    }

    fn run(&self, line: &str) -> Run {
        self.pipe(line, b"")
    }

    fn drawing(&self, line: &str) -> Drawing {
        let run = self.run(&format!("{line} --format json"));
        assert_eq!(run.status, 0, "{line}: {}", run.messages);
        bezfit_io::json::read(run.out.as_bytes()).unwrap()
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.0.path().join(name)).unwrap()).into_owned()
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(folder)).unwrap();
        let mut names =
            Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }
}

fn dataset(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/../../datasets/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// A table of a curve at 41 parameters from 0 to 1.
fn table(curve: impl Fn(f64) -> [f64; 2]) -> Vec<u8> {
    let rows = (0..=40).map(|step| curve(f64::from(step) / 40.0));
    rows.flat_map(|[x, y]| format!("{x},{y}\n").into_bytes())
        .collect()
}

fn wave(t: f64) -> [f64; 2] {
    [10.0 * t, (7.0 * t).sin()]
}
