//! Shows a static folder to this machine alone.

use std::fs;
use std::net::Ipv4Addr;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response, Server};

pub(super) fn run(folder: &Path, port: u16) -> Result<()> {
    let server = Server::http((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        anyhow!("could not serve on port {port}: {error}; choose another with --port")
    })?;
    println!("Serving http://{}/ until Ctrl-C", server.server_addr());
    for request in server.incoming_requests() {
        let found = file_for(request.url())
            .and_then(|file| Some((fs::read(folder.join(&file)).ok()?, file)));
        let mut response = Response::from_string("Not found").with_status_code(404);
        if let Some((content, file)) = found {
            response = Response::from_data(content);
            for (name, value) in [
                ("Content-Type", media_type(&file)),
                ("Cache-Control", "no-cache"),
            ] {
                response.add_header(
                    Header::from_bytes(name, value).map_err(|()| anyhow!("bad header {name}"))?,
                );
            }
        }
        // A browser may hang up at any time.
        let _ = request.respond(response);
    }
    Ok(())
}

/// The file that a URL names, unless it lies outside the folder.
fn file_for(url: &str) -> Option<PathBuf> {
    let path = match url.split('?').next()?.strip_prefix('/')? {
        "" => Path::new("index.html"),
        path => Path::new(path),
    };
    let is_inside = path
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    is_inside.then(|| path.to_owned())
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "application/octet-stream",
    }
}

#[cfg(test)]
mod tests {
    use super::file_for;

    #[test]
    fn only_files_inside_the_folder_are_served() {
        assert_eq!(file_for("/?a=b"), Some("index.html".into()));
        assert_eq!(file_for("/lib/index.js"), Some("lib/index.js".into()));
        for outside in [
            "/../Cargo.toml",
            "/lib/../../Cargo.toml",
            "//Cargo.toml",
            "*",
        ] {
            assert_eq!(file_for(outside), None, "{outside}");
        }
    }
}
