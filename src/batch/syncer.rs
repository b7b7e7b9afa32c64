//! Syncs a file while cases are computed, so that the last sync has little to wait for.

use crate::output::file::unless_unsupported;
use std::fs::File;
use std::io;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};

/// A thread that does nothing but wait for the disk.
pub(super) struct Syncer {
    requests: SyncSender<()>,
    thread: JoinHandle<io::Result<()>>,
}

impl Syncer {
    pub fn start(file: &File) -> io::Result<Self> {
        let (file, (requests, received)) = (file.try_clone()?, sync_channel(1));
        let sync_each =
            move || received.iter().try_for_each(|()| unless_unsupported(file.sync_data()));
        Ok(Self { requests, thread: thread::Builder::new().spawn(sync_each)? })
    }

    /// Asks for a sync without waiting. A request that is already queued covers this one.
    pub fn request(&self) {
        _ = self.requests.try_send(());
    }

    /// The system reports a failed write to one sync only, so this error must not be lost.
    pub fn finish(self) -> io::Result<()> {
        drop(self.requests);
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_sync_is_reported_unless_the_file_has_none() {
    use std::os::unix::fs::OpenOptionsExt;

    let outcome = |file: &File| {
        let syncer = Syncer::start(file).unwrap();
        (0..3).for_each(|_| syncer.request());
        syncer.finish().map_err(|error| error.raw_os_error())
    };
    assert_eq!(outcome(&tempfile::tempfile().unwrap()), Ok(()));

    // A pipe cannot be synced.
    let pipe = std::os::fd::OwnedFd::from(io::pipe().unwrap().1);
    assert_eq!(outcome(&pipe.into()), Ok(()));

    let only_a_name = File::options().read(true).custom_flags(libc::O_PATH).open(".").unwrap();
    assert_eq!(outcome(&only_a_name), Err(Some(libc::EBADF)));
}
