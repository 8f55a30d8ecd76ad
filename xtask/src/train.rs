//! Makes the restorer's weights again, with the Python programs in `xtask/train`.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// Passes its arguments on to `main.py`, which explains them with `--help`.
pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let programs = crate::root().join("xtask/train");
    let work = crate::root().join("target/train");
    let environment = work.join("environment");
    let python = environment.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    if !python.exists() {
        let mut create = Command::new("python3");
        succeed(create.args(["-m", "venv"]).arg(&environment))?;
    }
    succeed(
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "--requirement"])
            .arg(programs.join("requirements.txt")),
    )?;
    succeed(
        Command::new(&python)
            .arg("-u")
            .arg(programs.join("main.py"))
            .arg("--work")
            .arg(&work)
            .arg("--output")
            .arg(crate::root().join("crates/bezfit-restore"))
            .args(arguments)
            // Each core draws scenes of its own, and `--threads` sets those of the training.
            .env("OMP_NUM_THREADS", "1"),
    )
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("could not start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
