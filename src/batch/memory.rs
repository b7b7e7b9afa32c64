//! Asks for memory before it is used, as a failed allocation would end the caller's whole process.

/// What a wave of cases may need beside the results.
const HEADROOM: usize = 64 << 20;
/// Less than this is taken for granted, which keeps small calls quick.
const TRIFLE: usize = 1 << 20;

/// The results do not fit.
pub(crate) struct OutOfMemory;

#[derive(Default)]
pub(crate) struct MemoryBudget {
    /// What the machine had to spare when it was first asked, less what has been promised since.
    left: Option<usize>,
}

impl MemoryBudget {
    /// Promises memory that is about to be allocated.
    pub fn spend(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        if bytes < TRIFLE {
            return Ok(());
        }
        let left = self.left.or_else(available).unwrap_or(usize::MAX);
        self.left = Some(left.checked_sub(bytes).ok_or(OutOfMemory)?);

        // A limit on the address space shows only when an allocation is tried.
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes.saturating_add(HEADROOM)).map_err(|_| OutOfMemory)?;
        std::hint::black_box(probe);
        Ok(())
    }
}

/// The bytes that Linux has to spare, within any container's limit. It promises more than it has, so
/// an allocation would succeed and the process be killed later.
fn available() -> Option<usize> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let entry = |text: &str, key: &str| {
        text.lines().find_map(|line| {
            line.strip_prefix(key)?.split_whitespace().next()?.parse::<usize>().ok()
        })
    };

    let machine = read("/proc/meminfo");
    let of_machine =
        1024 * (entry(&machine, "MemAvailable:")? + entry(&machine, "SwapFree:").unwrap_or(0));
    let limit = entry(&read("/sys/fs/cgroup/memory.max"), "").unwrap_or(usize::MAX);
    let in_use = entry(&read("/sys/fs/cgroup/memory.stat"), "anon ").unwrap_or(0);
    Some(of_machine.min(limit.saturating_sub(in_use)))
}
