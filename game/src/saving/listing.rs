//! The `saves` command, which lists the saved worlds as text or JSON.

use std::io::Write;
use std::path::Path;
use thalweg_cli::messages::printable;
use thalweg_saves::{Loaded, Save, list};

pub fn print_all(saves: &Path, json: bool) -> std::io::Result<()> {
    let mut out = std::io::stdout().lock();
    let mut rows = Vec::new();
    for found in list(saves) {
        let warning = found.as_ref().map_or_else(|error| Some(error.to_string()), |loaded| loaded.notice.clone());
        warning.into_iter().for_each(|warning| log::warn!("{warning}"));
        let Ok(Loaded { save, folder, .. }) = found else { continue };
        let (mode, Save { name, seed, player, .. }) = (save.mode(), save);
        if !json {
            writeln!(
                out,
                "{}\tseed {}\tat {:.0},{:.0}",
                printable(&name),
                printable(&seed),
                player.position[0],
                player.position[2]
            )?;
        }
        let seed = seed.parse::<i64>().map_or(serde_json::json!(seed), Into::into);
        let path = std::path::absolute(&folder).unwrap_or(folder).to_string_lossy().into_owned();
        rows.push(
            serde_json::json!({"name": name, "seed": seed, "mode": mode, "position": player.position, "path": path}),
        );
    }
    if json { writeln!(out, "{}", serde_json::Value::Array(rows)) } else { Ok(()) }
}
