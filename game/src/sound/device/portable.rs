//! Audio output on Windows and macOS, through cpal. The stream's callback only copies from a short queue of blocks.

use crate::sound::filters::{BLOCK_FRAMES, Block};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use glam::Vec2;
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

const QUEUED_S: f32 = 0.06;
const POLL: Duration = Duration::from_millis(3);
/// A device that accepts no samples for this long is treated as disconnected.
const TIMEOUT: Duration = Duration::from_secs(2);

pub struct OutputDevice {
    blocks: SyncSender<Block>,
    sample_rate: u32,
    /// Set to the error message once the stream has become invalid and must be rebuilt.
    ended: Arc<OnceLock<String>>,
    _stream: cpal::Stream,
}

impl OutputDevice {
    pub fn open() -> Result<Self, String> {
        let device = cpal::default_host().default_output_device().ok_or("the system has no sound device")?;
        // The mixers of Windows and macOS both take floats.
        let config: cpal::StreamConfig = device.default_output_config().map_err(|cause| cause.to_string())?.into();
        let sample_rate = config.sample_rate;
        let channels = usize::from(config.channels);
        let (blocks, queue) = sync_channel::<Block>((QUEUED_S * sample_rate as f32) as usize / BLOCK_FRAMES);
        let mut frames = [Vec2::ZERO; BLOCK_FRAMES].into_iter();
        let fill = move |samples: &mut [f32], _: &cpal::OutputCallbackInfo| {
            for out in samples.chunks_mut(channels) {
                if frames.len() == 0 {
                    frames = queue.try_recv().unwrap_or([Vec2::ZERO; BLOCK_FRAMES]).into_iter();
                }
                let frame = frames.next().unwrap_or_default();
                out.fill(0.0);
                match out {
                    [left, right, ..] => [*left, *right] = frame.into(),
                    _ => out.fill(0.5 * frame.element_sum()),
                }
            }
        };
        let ended = Arc::new(OnceLock::new());
        let end = ended.clone();
        // When the default device changes, for example to headphones, CoreAudio moves the stream by itself. WASAPI
        // reports `StreamInvalidated` instead, and keeps playing through the old device.
        let on_error = move |cause: cpal::Error| match cause.kind() {
            cpal::ErrorKind::StreamInvalidated | cpal::ErrorKind::DeviceNotAvailable => _ = end.set(cause.to_string()),
            _ => log::debug!("the sound device says: {cause}"),
        };
        let stream = device.build_output_stream(config, fill, on_error, None).map_err(|cause| cause.to_string())?;
        stream.play().map_err(|cause| cause.to_string())?;
        Ok(Self { blocks, sample_rate, ended, _stream: stream })
    }

    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    pub fn play(&mut self, block: &Block) -> Result<(), String> {
        let since = Instant::now();
        loop {
            if let Some(cause) = self.ended.get() {
                return Err(cause.clone());
            }
            match self.blocks.try_send(*block) {
                Ok(()) => return Ok(()),
                Err(TrySendError::Full(_)) if since.elapsed() < TIMEOUT => std::thread::sleep(POLL),
                Err(_) => return Err("the device takes no more".into()),
            }
        }
    }
}
