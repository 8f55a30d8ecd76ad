//! From the crate to a WebAssembly module with its JavaScript bindings.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
/// The standard library's source, within a toolchain.
const SOURCE: &str = "lib/rustlib/src/rust/library/std";
/// Compiles the standard library too, so that a panic can be a bare trap. Nobody sees its message
/// in WebAssembly, and preparing one at every bounds check takes much of the module. Its sorts can
/// then be the small ones too.
const FROM_SOURCE: [&str; 4] = [
    "-Zbuild-std=std,panic_abort",
    "-Zbuild-std-features=optimize_for_size",
    "-Zpanic-immediate-abort",
    "--config=profile.web.panic='immediate-abort'",
];
/// Where Debian's `rustc-web`, `cargo-web` and `rust-web-src` put a second toolchain.
const SYSTEM_RUSTC: &str = "/usr/bin/rustc";
const SYSTEM_CARGO: &str = "/usr/bin/cargo";

/// Compiles the module in a folder of its own, as the compiler may differ from the workspace's.
pub(super) fn module(folder: &Path) -> Result<PathBuf> {
    let mut cargo = build_command()?;
    // These would replace the flags in .cargo/config.toml, which the module needs.
    cargo
        .env_remove("RUSTFLAGS")
        .env_remove("CARGO_ENCODED_RUSTFLAGS");
    cargo.current_dir(crate::root());
    cargo.args([
        "--locked",
        "--package=bezfit-web",
        "--profile=web",
        "--target",
        TARGET,
    ]);
    let status = cargo
        .arg("--target-dir")
        .arg(folder)
        .status()
        .context("could not start cargo")?;
    ensure!(status.success(), "the module did not compile");
    Ok(folder.join(TARGET).join("web/bezfit_web.wasm"))
}

/// The library is the one in `Cargo.lock`, so it always matches the module's `wasm-bindgen`.
pub(super) fn bind(module: &Path, folder: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(module)
        .out_name("bezfit")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)
}

/// `cargo build`, by the first of three routes that this machine has.
fn build_command() -> Result<Command> {
    let has_source =
        |rustc| printed(rustc, &["sysroot"]).is_ok_and(|root| root.join(SOURCE).is_dir());
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    if has_source("rustc") {
        cargo
            .arg("build")
            .args(FROM_SOURCE)
            .env("RUSTC_BOOTSTRAP", "1");
    } else if has_source(SYSTEM_RUSTC) && Path::new(SYSTEM_CARGO).exists() {
        // Debian's toolchain comes without a linker for this target.
        let linker = printed("rustc", &["target-libdir"])?.with_file_name("bin/rust-lld");
        cargo = Command::new(SYSTEM_CARGO);
        cargo
            .arg("build")
            .args(FROM_SOURCE)
            .env("RUSTC_BOOTSTRAP", "1");
        cargo
            .env("RUSTC", SYSTEM_RUSTC)
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    } else {
        ensure!(
            printed("rustc", &["target-libdir", "--target", TARGET])?.is_dir(),
            "Rust cannot build WebAssembly yet; run `rustup target add {TARGET}`, or install Debian's rustc-web, cargo-web and rust-web-src"
        );
        eprintln!("note: after `rustup component add rust-src`, the module comes out smaller");
        cargo.arg("build");
    }
    Ok(cargo)
}

/// A path that a compiler prints.
fn printed(rustc: &str, request: &[&str]) -> Result<PathBuf> {
    let mut command = Command::new(rustc);
    let output = command
        .current_dir(crate::root())
        .arg("--print")
        .args(request)
        .output();
    let output = output.with_context(|| format!("could not start {rustc}"))?;
    ensure!(output.status.success(), "{rustc} failed");
    Ok(String::from_utf8(output.stdout)?.trim().into())
}
