//! What a running program finds around it: its folder, a place for its images, and an audience for
//! its worlds.

use std::net::IpAddr;
use std::path::{Path, PathBuf};

use clap::Args;
use htdpc_graphics::world::script;
use htdpc_runtime::Runtime;
use htdpc_runtime::data::io::worlds::{self, Audience, WorldOptions};

use crate::files;

#[derive(Args, Clone, Debug, Default)]
pub struct Surroundings {
    /// Save the images that are printed or fail a check, as PNG files in this folder
    #[arg(long, value_name = "DIR")]
    images: Option<PathBuf>,

    #[command(flatten)]
    worlds: WorldFlags,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "World programs")]
struct WorldFlags {
    /// Open no window, and run on a virtual clock for at most 30 of its seconds, as `test` does
    #[arg(long)]
    headless: bool,

    /// Play a script of timed events, with lines such as `0.5 key left` and `1 mouse 40 60 drag`
    #[arg(long, value_name = "FILE", value_parser = checked_script)]
    events: Option<String>,

    /// Save the first world's animation
    #[arg(long, value_name = "FILE.gif", value_parser = worlds::parse_recording_path)]
    record: Option<PathBuf>,

    /// Where a universe listens; 0.0.0.0 is every interface [default: 127.0.0.1]
    #[arg(long, value_name = "ADDRESS")]
    listen: Option<IpAddr>,
}

impl Surroundings {
    pub fn set_up_for_person(&self, runtime: &mut Runtime, program: &Path) {
        let audience = if self.worlds.headless { Audience::Terminal } else { Audience::Desktop };
        self.set_up(runtime, program, audience);
    }

    pub fn set_up_for_tester(&self, runtime: &mut Runtime, program: &Path) {
        self.set_up(runtime, program, Audience::Tester);
    }

    fn set_up(&self, runtime: &mut Runtime, program: &Path, audience: Audience) {
        // As in DrRacket, a program finds its data beside its source.
        runtime.files.directory = files::folder_of(program).to_owned();
        let WorldFlags { events: script, record, listen, .. } = self.worlds.clone();
        runtime.worlds.options = WorldOptions { audience, script, record, listen };
        runtime.save_images_in(self.images.as_deref());
    }
}

fn checked_script(path: &str) -> Result<String, String> {
    let text = worlds::read_script(Path::new(path))?;
    script::parse(&text).map(|_| text)
}
