//! Runs the audio thread, which feeds synthesised blocks to the output device.
//!
//! If there is no device, or the device disappears, the thread retries periodically. The rest of the game is not
//! affected.

use super::audio_state::AudioState;
use super::device::OutputDevice;
use super::filters::BLOCK_FRAMES;
use super::synth::Synth;
use std::hash::{BuildHasher, RandomState};
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use thalweg_cli::Rng;

const QUEUE_LENGTH: usize = 16;
const RETRY_AFTER: Duration = Duration::from_secs(3);
/// A device that fails after playing for this long was probably unplugged or replaced as the default, so the next
/// device is opened at once instead of after `RETRY_AFTER`.
const MIN_WORKING_TIME: Duration = Duration::from_secs(1);
/// The sound fades out if no state arrives for this long, as happens while the window is hidden.
const TIMEOUT: Duration = Duration::from_millis(1200);
/// Synthesis may run at most this far ahead of real time. This throttles a device that accepts samples faster than it
/// could play them, as a null device does.
const MAX_LEAD: Duration = Duration::from_millis(300);
const CLOCK_TOLERANCE: f64 = 1.02;

#[derive(Default)]
pub struct Playback {
    /// The channel to the audio thread, created when there is first something to play. Sending `None` requests silence.
    states: Option<SyncSender<Option<AudioState>>>,
    thread: Option<JoinHandle<()>>,
}

/// Waits for the sound to fade out and the audio thread to end. On Windows, a thread that ends together with the
/// process can hang the exit.
impl Drop for Playback {
    fn drop(&mut self) {
        self.states = None;
        self.thread.take().map(JoinHandle::join);
    }
}

impl Playback {
    /// Sends this frame's state to the audio thread, or `None` for silence. This call never blocks.
    pub fn play(&mut self, state: Option<AudioState>) {
        let state = state.filter(|state| state.volumes.volume > 0.0);
        if self.states.is_none() && state.is_some() {
            let (sender, states) = sync_channel(QUEUE_LENGTH);
            // Spawn a plain thread. One of the engine's helper threads would have a lower priority than the main
            // thread.
            let started = std::thread::Builder::new().name("sound".into()).spawn(move || run(&states));
            self.thread = started.inspect_err(|cause| log::warn!("the sound's thread did not start: {cause}")).ok();
            self.states = Some(sender);
        }
        self.states.iter().for_each(|states| drop(states.try_send(state.clone())));
    }
}

fn run(states: &Receiver<Option<AudioState>>) {
    let mut failed_at: Option<Instant> = None;
    for state in states.iter().flatten() {
        if failed_at.is_some_and(|at| at.elapsed() < RETRY_AFTER) {
            continue;
        }
        let outcome = OutputDevice::open().and_then(|device| {
            failed_at.take().into_iter().for_each(|_| log::info!("there is sound again"));
            let opened_at = Instant::now();
            feed(device, state, states).or_else(|cause| {
                log::debug!("the sound device has stopped: {cause}");
                if opened_at.elapsed() < MIN_WORKING_TIME { Err(cause) } else { Ok(()) }
            })
        });
        if let Err(cause) = outcome
            && failed_at.replace(Instant::now()).is_none()
        {
            log::info!("there is no sound for now: {cause}");
        }
    }
}

/// Plays on `device` until the sound has faded to silence, and then closes the device.
fn feed(mut device: OutputDevice, mut state: AudioState, states: &Receiver<Option<AudioState>>) -> Result<(), String> {
    let started = Instant::now();
    let mut synth = Synth::new(device.sample_rate(), Rng(RandomState::new().hash_one(started)));
    let mut played = Duration::ZERO;
    let mut received_at = Some(started);
    loop {
        match states.try_recv() {
            Ok(Some(latest)) => {
                state = latest;
                received_at = Some(Instant::now());
            }
            Ok(None) | Err(TryRecvError::Disconnected) => received_at = None,
            Err(TryRecvError::Empty) => {}
        }
        let Some(block) = synth.play(&state, received_at.is_some_and(|at| at.elapsed() < TIMEOUT)) else {
            return Ok(());
        };
        device.play(&block)?;
        played += Duration::from_secs_f64(BLOCK_FRAMES as f64 / f64::from(device.sample_rate()));
        std::thread::sleep(played.saturating_sub(started.elapsed().mul_f64(CLOCK_TOLERANCE) + MAX_LEAD));
    }
}
