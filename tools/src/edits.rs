//! The `edits` command: writes the strokes of a save as an edits file.

use crate::common::bad_input;
use anyhow::Result;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use thalweg_cli::Options;
use thalweg_cli::files::AtomicFile;

#[derive(clap::Args)]
pub struct WriteEdits {
    /// The file to write [default: standard output]
    #[arg(long, value_name = "F.jsonl")]
    out: Option<PathBuf>,
}

impl WriteEdits {
    pub fn run(&self, options: &Options) -> Result<()> {
        if options.save.is_none() && options.edits.is_empty() {
            return Err(bad_input("say whose strokes to write, with --save NAME; `thalweg saves` lists the names"));
        }
        let file = self.out.as_deref().map(AtomicFile::for_output).transpose()?;
        let saved = options.saved()?.map(|loaded| loaded.save.edits);
        let edits = options.edits_after(saved.unwrap_or_default())?;
        let Some(file) = file else {
            let mut out = BufWriter::new(std::io::stdout().lock());
            return Ok(edits.write_lines(&mut out).and_then(|()| out.flush())?);
        };
        file.fill(|out| edits.write_lines(out))?;
        log::info!("{} strokes", edits.len());
        Ok(())
    }
}
