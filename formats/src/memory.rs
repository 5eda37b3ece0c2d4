//! Refuses a step that would not fit in memory, before it starts.

use ncrank_certs::Error;
use std::path::Path;

/// Smaller steps are not worth a question to the system.
const NEGLIGIBLE: usize = 64 << 20;

/// Requires room for `count` items of `bytes` bytes each.
pub fn require(count: usize, bytes: usize, purpose: impl FnOnce() -> String) -> Result<(), Error> {
    let needed = count.saturating_mul(bytes);
    if needed < NEGLIGIBLE {
        return Ok(());
    }
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    // A system that does not say how much it has reports 0.
    let available = Some(system.available_memory()).filter(|n| *n > 0).unwrap_or(u64::MAX);
    let available =
        room_in_cgroups(|path| std::fs::read_to_string(path).ok()).fold(available, u64::min);
    let gigabytes = |bytes: u64| format!("{:.1} GB", bytes as f64 / 1e9);
    let shortage = if needed as u64 > available {
        format!("only {} is available", gigabytes(available))
    } else if !can_allocate(needed) {
        "this process may not have so much".into()
    } else {
        return Ok(());
    };
    let estimate = gigabytes(needed as u64);
    Err(Error::OverLimit(format!("{} needs about {estimate} of memory, and {shortage}", purpose())))
}

/// What each limit leaves. A process is held to that of its cgroup and of every ancestor, and
/// Slurm sets one on the job, above the task. Cached files are given back, and so do not count.
fn room_in_cgroups(read: impl Fn(&Path) -> Option<String>) -> impl Iterator<Item = u64> {
    let mut rooms = Vec::new();
    for line in read(Path::new("/proc/self/cgroup")).unwrap_or_default().lines() {
        let (mount, limit, used, own) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            ["0", "", own] => ("/sys/fs/cgroup", "memory.max", "anon ", own),
            [_, controllers, own] if controllers.split(',').any(|name| name == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", own)
            }
            _ => continue,
        };
        rooms.extend(Path::new(own.trim_start_matches('/')).ancestors().filter_map(|group| {
            let read = |file: &str| read(&Path::new(mount).join(group).join(file));
            let used = read("memory.stat").and_then(|text| {
                text.lines().find_map(|line| line.strip_prefix(used)?.parse().ok())
            });
            Some(read(limit)?.trim().parse::<u64>().ok()?.saturating_sub(used.unwrap_or(0)))
        }));
    }
    rooms.into_iter()
}

/// Finds a limit on the address space. The pages are never touched.
fn can_allocate(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(probe);
    granted
}

#[test]
fn the_limit_of_an_ancestor_counts_in_both_versions_of_cgroups() {
    let files = std::collections::HashMap::from([
        ("/proc/self/cgroup", "4:cpu,memory:/slurm/job\n3:pids:/other\n0::/job/step/task\n"),
        ("/sys/fs/cgroup/job/step/task/memory.max", "max\n"),
        ("/sys/fs/cgroup/job/memory.max", "1000\n"),
        ("/sys/fs/cgroup/job/memory.stat", "anon 300\nfile 600\nanon_thp 7\n"),
        ("/sys/fs/cgroup/memory/slurm/memory.limit_in_bytes", "90\n"),
        ("/sys/fs/cgroup/memory/slurm/memory.stat", "rss 1\ntotal_rss 40\n"),
    ]);
    assert!(room_in_cgroups(|path| Some(files.get(path.to_str()?)?.to_string())).eq([50, 700]));
}
