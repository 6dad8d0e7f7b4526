//! Writes every log message and panic of one run of the game to a file that a player can find and send.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;
use thalweg_cli::files;
use thalweg_cli::messages;

/// If the writer thread falls this many lines behind, further lines are dropped, so that no frame waits for the disk.
const QUEUE_LINES: usize = 1024;
const MAX_BYTES: usize = 4 << 20;

enum Entry {
    Line(String),
    End,
}

pub struct LogFile {
    path: PathBuf,
    entries: SyncSender<Entry>,
    thread: JoinHandle<()>,
}

impl LogFile {
    /// Starts logging to `path`, and keeps the previous run's log beside it. Returns `None` if the file cannot be
    /// written, in which case the game runs without a log file.
    pub fn open(path: &Path) -> Option<Self> {
        files::create_folder(files::folder_of(path)).ok()?;
        let _ = std::fs::rename(path, path.with_extension("previous.log"));
        let mut file = File::create(path).ok()?;
        let (entries, queue) = sync_channel(QUEUE_LINES);
        let write = move || {
            let mut written_bytes = 0;
            while let Ok(Entry::Line(line)) = queue.recv() {
                written_bytes += line.len();
                if written_bytes <= MAX_BYTES {
                    let _ = file.write_all(line.as_bytes());
                }
            }
        };
        let thread = std::thread::Builder::new().name("log".into()).spawn(write).ok()?;
        let sender = entries.clone();
        messages::copy_to(move |line| {
            let _ = sender.try_send(Entry::Line(format!(
                "{:8.2} s  {line}",
                crate::platform::clock::EPOCH.elapsed().as_secs_f64()
            )));
        });
        let print_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            log::debug!("{panic}");
            print_panic(panic);
        }));
        log::debug!("Thalweg {} on {} {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS, std::env::consts::ARCH);
        Some(Self { path: std::path::absolute(path).unwrap_or_else(|_| path.into()), entries, thread })
    }

    /// Waits until the queued lines are written, and returns the file's path.
    pub fn close(self) -> PathBuf {
        let _ = self.entries.send(Entry::End);
        let _ = self.thread.join();
        self.path
    }
}
