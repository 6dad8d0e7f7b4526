//! The thread that feeds the sound device. Without one, or when it goes, it tries again from time to time, and the game
//! is none the wiser.

use super::filters::BLOCK;
use super::moment::Moment;
use super::speaker::Speaker;
use super::synth::Synth;
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use thalweg_cli::Rng;

const QUEUE: usize = 16;
const RETRY_AFTER: Duration = Duration::from_secs(3);
/// A device that has played this long and then fails was unplugged, or has given way to another. The next is tried at once.
const WORKED: Duration = Duration::from_secs(1);
/// With no frame for this long, as in a hidden window, it falls silent.
const PATIENCE: Duration = Duration::from_millis(1200);
/// A device that takes samples faster than they could play, as a null one does, is kept to about the clock.
const LEAD: Duration = Duration::from_millis(300);
const CLOCK_TOLERANCE: f64 = 1.02;

#[derive(Default)]
pub struct Playback {
    /// Once there has been something to hear. `None` asks for silence.
    moments: Option<SyncSender<Option<Moment>>>,
    thread: Option<JoinHandle<()>>,
}

/// Waits for the sound to fade. On Windows a thread that ends together with the process can hang the exit.
impl Drop for Playback {
    fn drop(&mut self) {
        self.moments = None;
        self.thread.take().map(JoinHandle::join);
    }
}

impl Playback {
    /// Never waits.
    pub fn play(&mut self, moment: Option<Moment>) {
        let moment = moment.filter(|moment| moment.volumes.volume > 0.0);
        if self.moments.is_none() && moment.is_some() {
            let (sender, moments) = sync_channel(QUEUE);
            // Not a helper's thread, which would give way to the main one.
            let started = std::thread::Builder::new().name("sound".into()).spawn(move || run(&moments));
            self.thread = started.inspect_err(|cause| log::warn!("the sound's thread did not start: {cause}")).ok();
            self.moments = Some(sender);
        }
        self.moments.iter().for_each(|moments| drop(moments.try_send(moment.clone())));
    }
}

fn run(moments: &Receiver<Option<Moment>>) {
    let mut failed_at: Option<Instant> = None;
    for moment in moments.iter().flatten() {
        if failed_at.is_some_and(|at| at.elapsed() < RETRY_AFTER) {
            continue;
        }
        let outcome = Speaker::open().and_then(|speaker| {
            failed_at.take().into_iter().for_each(|_| log::info!("there is sound again"));
            let opened_at = Instant::now();
            feed(speaker, moment, moments).or_else(|cause| {
                log::debug!("the sound device has stopped: {cause}");
                if opened_at.elapsed() < WORKED { Err(cause) } else { Ok(()) }
            })
        });
        if let Err(cause) = outcome
            && failed_at.replace(Instant::now()).is_none()
        {
            log::info!("there is no sound for now: {cause}");
        }
    }
}

/// Until all is silent, which frees the device.
fn feed(mut speaker: Speaker, mut moment: Moment, moments: &Receiver<Option<Moment>>) -> Result<(), String> {
    let started = Instant::now();
    let mut synth = Synth::new(speaker.rate(), Rng(RandomState::new().hash_one(started)));
    let mut played = Duration::ZERO;
    let mut heard_at = Some(started);
    loop {
        match moments.try_recv() {
            Ok(Some(latest)) => {
                moment = latest;
                heard_at = Some(Instant::now());
            }
            Ok(None) | Err(TryRecvError::Disconnected) => heard_at = None,
            Err(TryRecvError::Empty) => {}
        }
        let Some(block) = synth.play(&moment, heard_at.is_some_and(|at| at.elapsed() < PATIENCE)) else {
            return Ok(());
        };
        speaker.play(&block)?;
        played += Duration::from_secs_f64(BLOCK as f64 / f64::from(speaker.rate()));
        std::thread::sleep(played.saturating_sub(started.elapsed().mul_f64(CLOCK_TOLERANCE) + LEAD));
    }
}
