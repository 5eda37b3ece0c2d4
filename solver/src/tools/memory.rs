//! Refuses a step that would not fit in memory, before it starts.

use crate::error::{Error, Result};

/// Smaller steps are not worth a question to the system.
const NEGLIGIBLE: usize = 64 << 20;

/// Requires room for `count` items of `bytes` bytes each.
pub fn require(count: usize, bytes: usize, purpose: impl FnOnce() -> String) -> Result<()> {
    let needed = count.saturating_mul(bytes);
    if needed < NEGLIGIBLE {
        return Ok(());
    }
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let container =
        system.cgroup_limits().map_or(u64::MAX, |c| c.total_memory.saturating_sub(c.rss));
    // A system that does not say how much it has reports 0.
    let available = Some(system.available_memory()).filter(|n| *n > 0).unwrap_or(u64::MAX);
    let available = available.min(container);
    let gigabytes = |bytes: u64| format!("{:.1} GB", bytes as f64 / 1e9);
    let shortage = if needed as u64 > available {
        format!("only {} is available", gigabytes(available))
    } else if !can_allocate(needed) {
        "this process may not have so much".into()
    } else {
        return Ok(());
    };
    let estimate = gigabytes(needed as u64);
    Err(Error::TooLarge(format!("{} needs about {estimate} of memory, and {shortage}", purpose())))
}

/// Finds a limit on the address space. The pages are never touched.
fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    granted
}
