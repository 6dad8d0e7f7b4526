#!/usr/bin/env bash
# Sourced after setup.sh: builds the programs for players' machines, this one's kind or another.

windows_target=x86_64-pc-windows-gnu
arm_target=aarch64-unknown-linux-gnu
# Apart from the everyday build, whose flags differ.
cross_target_dir=${target:?}/cross

has_standard_library() {
    compgen -G "$(rustc --print target-libdir --target "$1")/libstd-*.rlib" >/dev/null
}

# Runs cargo for the target in the first argument. Where `rustup target add` has not brought that target's standard
# library, Debian's Rust builds it from source.
cargo_for() {
    local triple=$1 command=$2
    local arguments=(--release --locked --target "$triple" --target-dir "$cross_target_dir" "${@:3}")
    if has_standard_library "$triple"; then
        cargo "$command" "${arguments[@]}"
        return
    fi
    if ! has apt-get; then
        echo "Rust's standard library for $triple is missing; run: rustup target add $triple" >&2
        return 1
    fi
    require "/usr/bin/cargo|cargo-web rustc-web" "/usr/bin/cargo-clippy|rust-web-clippy" \
        "/usr/lib/rustlib/src/rust/library|rust-web-src" || return
    # Cargo would otherwise find rustup's clippy first, in its own folder.
    local program=(cargo "$command")
    [ "$command" != clippy ] || program=(cargo-clippy clippy)
    PATH=/usr/bin:/bin RUSTC_BOOTSTRAP=1 "${program[@]}" -Zbuild-std=std,panic_unwind "${arguments[@]}"
}

# Builds what the arguments after the target name, into $cross_target_dir/TARGET/release, with symbols stripped and
# the C++ runtime linked in.
build_for() (
    local triple=$1 compiler=c++
    case $triple in
    "$windows_target")
        compiler=x86_64-w64-mingw32-g++-posix
        require "$compiler|g++-mingw-w64-x86-64-posix" || exit
        export CXX_x86_64_pc_windows_gnu=$compiler CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=${compiler/g++/gcc}
        ;;
    "$arm_target")
        compiler=aarch64-linux-gnu-g++
        require "$compiler|g++-aarch64-linux-gnu libc6-dev-arm64-cross" || exit
        export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=${compiler/g++/gcc}
        ;;
    esac
    # The linker takes a library from the first folder that has it, and this one has only the static forms.
    local runtime=$cross_target_dir/runtime/$triple
    mkdir -p "$runtime"
    cp -f "$("$compiler" -print-file-name=libstdc++.a)" "$runtime"
    local flags=(-Cstrip=symbols "-Lnative=$runtime" "--remap-path-prefix=$HOME=~")
    CARGO_INCREMENTAL=0 CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") cargo_for "$triple" build "${@:2}"
)

# All that a shipped file may need in order to start. The graphics and window libraries are loaded later, by name.
linux_libraries='^(libc|libm|libdl|libpthread|librt|libgcc_s|ld-linux[-a-z0-9]*)\.so\.[0-9]+$'
windows_libraries='^(api-ms-win-[-a-z0-9]+|advapi32|bcrypt|bcryptprimitives|combase|dbghelp|dwmapi|gdi32|imm32|kernel32|'
windows_libraries+='mmdevapi|msvcrt|ntdll|ole32|oleaut32|opengl32|propsys|rpcrt4|secur32|shell32|shlwapi|user32|userenv|uxtheme|ws2_32)\.dll$'

# Fails if a file after the target needs any other library.
check_needed_libraries() {
    local objdump=objdump allowed=$linux_libraries needed foreign
    [ "$1" != "$windows_target" ] || objdump=x86_64-w64-mingw32-objdump allowed=$windows_libraries
    needed=$("$objdump" -p "${@:2}" | awk '/NEEDED|DLL Name:/ { print tolower($NF) }' | sort -u) || return
    if foreign=$(grep -Ev "$allowed" <<<"$needed"); then
        echo "The programs need what a player's system may lack: $foreign. Link it in, in tools/cross.sh" >&2
        return 1
    fi
}

# Prints the oldest version of glibc that the given files run on.
needed_glibc() {
    objdump -p "$@" | grep -o 'GLIBC_[0-9][0-9.]*' | sort -V | tail -n 1 | cut -d_ -f2
}

# Lints the code that only that target compiles. Tracy is left out, as it would need the target's C++ compiler.
lint_for() {
    # For MinGW, that one lint fires on values that are const already.
    cargo_for "$1" clippy -p thalweg -p thalweg-tools -p thalweg-c --no-default-features --features thalweg/launcher -- -D warnings \
        -A clippy::missing_const_for_thread_local
}
