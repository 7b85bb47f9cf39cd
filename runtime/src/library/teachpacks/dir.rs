//! `htdp/dir`: a look at one folder. The prelude walks the tree and builds the structures.

use std::path::{Component, Path};

use super::values::list_of;
use crate::memory::value::{Kind, List, Text};
use crate::{Result, Runtime, Value, platform, primitives};

primitives!(
    /// The name that a folder goes by, or #false if the path leads to none.
    #[primitive("%folder-name", INTERNAL, Impure)]
    fn folder_name(runtime: &mut Runtime, path: Text) -> Option<String> {
        let path = path.to_string();
        runtime.files.metadata(&path).ok().filter(|it| it.is_dir() && !path.is_empty())?;
        Some(match Path::new(&path).components().next_back()? {
            Component::ParentDir => "up".to_owned(),
            _ if path.trim_end_matches('/').rsplit('/').next() == Some(".") => "same".to_owned(),
            last => last.as_os_str().to_string_lossy().into_owned(),
        })
    }

    /// What a folder holds, in order: the name of each folder, and a list of the name, size and
    /// time of each file. A link counts as a file. The time is a vector, or 0 if it is unknown.
    #[primitive("%folder-entries", INTERNAL, Impure)]
    fn folder_entries(runtime: &mut Runtime, folder: Text) -> Result<List> {
        let folder = folder.to_string();
        let Ok(names) = runtime.files.list(&folder) else {
            runtime.ports.write(&format!("(inaccessible {folder})\n"))?;
            return Ok(List::EMPTY);
        };
        list_of(runtime, names, |runtime, name| Ok(entry(runtime, &Path::new(&folder).join(name))))
    }
);

fn entry(runtime: &mut Runtime, path: &Path) -> Value {
    let name = runtime.heap.text(&path.file_name().unwrap_or_default().to_string_lossy());
    let (size, time) = match runtime.files.metadata(path) {
        Ok(folder) if folder.is_dir() && !runtime.files.is_link(path) => return name,
        Ok(file) if !file.is_dir() => {
            (file.len(), platform::local_time(platform::modified_seconds(&file)))
        }
        _ => (0, None),
    };
    let heap = &mut runtime.heap;
    let time = time.map_or(Value::count(0), |parts| {
        let parts = parts.map(|part| heap.integer(part.into()));
        heap.object(Kind::Vector, 0, &parts).value()
    });
    heap.list([name, Value::count(size as usize), time]).value()
}
