#!/usr/bin/env bash
# Sourced after cross.sh: gathers the licence of everything that is compiled into the programs.

heading() {
    printf '\n%s\n%s\n%s\n\n' "$(printf '=%.0s' {1..100})" "$1" "$(printf '=%.0s' {1..100})"
}

# Prints one crate's licence files, with those of the code and fonts inside it: its folder, its licence expression,
# and the folder for licences that it names but does not carry.
crate_licences() {
    local folder=$1 terms=$2 file found=
    while IFS= read -r file; do
        printf -- '--- %s\n\n' "${file#"$folder"/}"
        cat "$file"
        echo
        [ "$(dirname "$file")" != "$folder" ] || found=yes
    done < <(find "$folder" -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'copyright*' \
        -o -iname 'notice*' -o -ipath '*/licenses/*' -o -path '*/fonts/*.txt' \) ! -name '*.rs' | LC_ALL=C sort)
    if [ -f "$folder/src/title/Cantarell-Regular.ttf" ]; then
        echo "It holds the Cantarell font, copyright the Cantarell Authors, under the SIL Open Font License 1.1."
        echo "The text of that licence is under epaint_default_fonts."
    fi
    [ -z "$found" ] || return 0
    if [ "$terms" = MPL-2.0 ]; then
        copy_first "$3/MPL-2.0" /usr/share/common-licenses/MPL-2.0 /usr/share/licenses/spdx/MPL-2.0.txt || return
        echo "Used unchanged under the Mozilla Public License 2.0, whose text is in MPL-2.0.txt."
        return
    fi
    # Of the other usual licences, only this one is complete without the author's own notice.
    if [[ $terms != *"OR Apache-2.0"* && $terms != "Apache-2.0 OR"* && $terms != Apache-2.0/* && $terms != */Apache-2.0 ]]; then
        echo "$(basename "$folder") is under $terms and carries no licence text; add it in tools/licences.sh" >&2
        return 1
    fi
    echo "Used under the Apache License 2.0, whose text is in LICENSE-APACHE."
}

# Writes into the folder in the second argument, for the target in the first and the `-p PACKAGE` options that follow.
write_licences() {
    local triple=$1 out=$2 linked name version terms source manifest
    mkdir -p "$out"
    linked=$(cargo tree --locked --edges normal,no-proc-macro --target "$triple" "${@:3}" \
        --prefix none --format '{p}' | cut -d' ' -f1,2 | sort -u)
    {
        echo "Thalweg is built with these crates. The source of each is at the address under its name."
        while IFS='|' read -r name version terms source manifest; do
            grep -qxF "$name v$version" <<<"$linked" || continue
            heading "$name $version: $terms"$'\n'"$source"
            crate_licences "$(dirname "$manifest")" "$terms" "$out" || return
        done < <(cargo metadata --locked --format-version 1 --filter-platform "$triple" |
            jq -r '.packages[] | select(.source) | [.name, .version, .license, .repository, .manifest_path] | join("|")')
    } >"$out/crates.txt"

    if has_standard_library "$triple"; then
        copy_first "$out/rust" "$(rustc --print sysroot)"/share/doc/rust*/COPYRIGHT-library.html /usr/share/doc/rustc*/copyright
    else
        copy_first "$out/rust" /usr/share/doc/rust-web-src/copyright
    fi
    copy_first "$out/gcc-runtime" /usr/share/doc/gcc-[0-9]*-base/copyright /usr/share/licenses/{libgcc,gcc-libs}/*RUNTIME*
    if [ "$triple" = "${windows_target:?}" ]; then
        copy_first "$out/mingw-w64-runtime" /usr/share/doc/mingw-w64-common/copyright /usr/share/licenses/mingw*-crt/COPYING*
    fi
}

# Copies the first of the other arguments that exists to the first, with an ending that says what it is.
copy_first() {
    local file
    for file in "${@:2}"; do
        [ -f "$file" ] || continue
        if [[ $file == *.html ]]; then cp "$file" "$1.html"; else cp "$file" "$1.txt"; fi
        return
    done
    echo "The licence for $(basename "$1") is in none of these places: ${*:2}" >&2
    return 1
}
