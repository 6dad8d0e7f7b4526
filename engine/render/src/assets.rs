//! Generates the models and the textures on a helper thread, and uploads them once they are there.

use crate::atmosphere::SUNLIGHT_LUT;
use crate::driver::Driver;
use crate::props::{Framing, ModelLibrary, Props};
use crate::textures::{TextureImages, Textures};
use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use thalweg_error::{Error, Result};

struct Generated {
    images: TextureImages,
    library: ModelLibrary,
    framing: Framing,
}

/// The assets on the GPU.
pub struct Assets {
    pub textures: Textures,
    pub props: Props,
}

impl Assets {
    pub fn bind(&self, gl: &glow::Context) {
        self.textures.bind(gl);
        self.props.bind_impostors(gl);
    }
}

pub struct AssetLoader {
    generated: Receiver<Generated>,
    pub loaded: Option<Assets>,
}

impl AssetLoader {
    pub fn start() -> Result<Self> {
        let (sender, generated) = channel();
        let generate = move || {
            LazyLock::force(&SUNLIGHT_LUT);
            let library = ModelLibrary::build();
            // The renderer may have been dropped meanwhile.
            let _ =
                sender.send(Generated { images: TextureImages::generate(), framing: Framing::of(&library), library });
        };
        thalweg_jobs::spawn_helper("assets", generate)
            .map_err(|cause| Error::Failed(format!("cannot start a thread: {cause}")))?;
        Ok(Self { generated, loaded: None })
    }

    /// Uploads the assets if they have been generated since the last call. This never waits.
    pub fn poll(&mut self, gl: &glow::Context, driver: &Driver) -> Result<()> {
        if self.loaded.is_some() {
            return Ok(());
        }
        match self.generated.try_recv() {
            Ok(Generated { images, library, framing }) => {
                let textures = Textures::upload(gl, &images)?;
                self.loaded = Some(Assets { textures, props: Props::new(gl, driver, library, framing)? });
                Ok(())
            }
            Err(TryRecvError::Empty) => Ok(()),
            Err(TryRecvError::Disconnected) => Err(Error::Failed("the models and textures could not be made".into())),
        }
    }
}
