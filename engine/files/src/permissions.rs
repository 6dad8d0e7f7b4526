//! Gives a new file the permissions of the one that it will replace.
//!
//! Every step is best effort: FAT and many network drives have no permissions, and refusing to write there would be
//! worse than leaving the system's defaults.

use std::fs::File;
use std::path::Path;

/// Copies the owner, group, mode and extended attributes from `old` to `new`. Linux stores access control lists (ACLs)
/// as extended attributes, so those are copied too.
#[cfg(unix)]
pub(super) fn inherit(old: &Path, new: &File, _new_path: &Path) {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let Ok(found) = old.metadata() else { return };
    // The group and the owner are set separately: any user may choose one of their own groups, but only root may change
    // the owner.
    let _ = fchown(new, None, Some(found.gid()));
    let _ = fchown(new, Some(found.uid()), None);
    // The new file has inherited the folder's default ACL, which may admit a user whom the old file excluded.
    let _ = new.remove_xattr("system.posix_acl_access");
    for name in xattr::list_deref(old).into_iter().flatten() {
        if let Ok(Some(value)) = xattr::get_deref(old, &name) {
            let _ = new.set_xattr(&name, &value);
        }
    }
    let _ = new.set_permissions(found.permissions());
}

/// Copies the access control list (ACL), and attributes such as hidden, from `old` to `new`.
#[cfg(windows)]
pub(super) fn inherit(old: &Path, new: &File, new_path: &Path) {
    use std::os::windows::ffi::OsStrExt;
    use windows_sys::Win32::Security::{DACL_SECURITY_INFORMATION, GetFileSecurityW, SetFileSecurityW};

    /// An ACL is at most 64 KiB, and the security descriptor around it adds a header.
    const DESCRIPTOR_BYTES: usize = 65 << 10;

    let Ok(found) = old.metadata() else { return };
    let _ = new.set_permissions(found.permissions());
    // The canonical form starts with `\\?\`, which lifts the limit of 260 characters.
    let wide = |path: &Path| Some(path.canonicalize().ok()?.as_os_str().encode_wide().chain([0]).collect::<Vec<u16>>());
    let Some((from, to)) = wide(old).zip(wide(new_path)) else { return };
    let mut buffer = vec![0u64; DESCRIPTOR_BYTES / size_of::<u64>()];
    let descriptor = buffer.as_mut_ptr().cast();
    let mut needed = 0;
    // SAFETY: both paths end in a zero, the buffer is aligned and as long as stated, and it is read only once the
    // first call has filled it.
    unsafe {
        if GetFileSecurityW(from.as_ptr(), DACL_SECURITY_INFORMATION, descriptor, DESCRIPTOR_BYTES as u32, &mut needed)
            != 0
        {
            SetFileSecurityW(to.as_ptr(), DACL_SECURITY_INFORMATION, descriptor);
        }
    }
}

#[cfg(not(any(unix, windows)))]
pub(super) fn inherit(_old: &Path, _new: &File, _new_path: &Path) {}
