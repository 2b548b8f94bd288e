#!/bin/sh
# Makes a Raspberry Pi into the controller. It formats nothing, and may be run again to update.
set -eu
umask 022

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
checkout=$(dirname -- "$(dirname -- "$here")")
root=${DESTDIR:-}
venv=/opt/provercal
boot=$root/boot/firmware
units=/etc/systemd/system
data_device=/dev/disk/by-label/provercal-data

usage() {
    echo "usage: sudo $0        install on this Pi"
    echo "       DESTDIR=DIR $0 only lay the configuration out under DIR"
}

fail() {
    echo "install.sh: $*" >&2
    exit 1
}

check_staging_root() {
    mkdir -p -- "$root" || fail "DESTDIR: $root cannot be made"
    [ -w "$root" ] || fail "DESTDIR: $root is not writable"
    [ "$(realpath -- "$root")" != / ] || fail "DESTDIR is the real root; unset it to install there"
}

check_pi() {
    grep -qs 'Raspberry Pi' /proc/device-tree/model ||
        fail "this is not a Raspberry Pi; set DESTDIR to see what would be installed"
    [ "$(id -u)" = 0 ] || fail "run it with sudo"
    [ "$(dpkg --print-architecture)" = arm64 ] || fail "this needs the 64-bit Raspberry Pi OS"
    [ -f "$boot/config.txt" ] ||
        fail "$boot/config.txt is missing; this needs Raspberry Pi OS Bookworm or newer"
    [ "$(findmnt -n -o FSTYPE /)" != overlay ] ||
        fail "the root is an overlay, so a reboot would undo this; turn it off in raspi-config"
    [ -w "$boot/config.txt" ] || fail "$boot is read-only; run: sudo mount -o remount,rw $boot"
}

# Nothing needs a compiler: docs/installing.md has the command that checks it.
install_program() {
    if ! python3 -c 'import ensurepip' 2>/dev/null; then
        { apt-get update && apt-get install --yes python3-venv; } ||
            fail "python3-venv could not be installed; is the Pi online?"
    fi
    python3 -m venv "$venv" || fail "$venv could not be made"
    "$venv/bin/pip" install --disable-pip-version-check --prefer-binary "${checkout}[pi]" ||
        fail "pip could not install provercal; is the Pi online, and its date right?"
}

place() {
    install -D -m 644 -- "$1" "$root$2"
}

link() {
    mkdir -p -- "$(dirname -- "$root$2")"
    ln -sfn -- "$1" "$root$2"
}

place_files() {
    for unit in provercal.service var-lib-provercal.mount media-provercal.mount; do
        place "$here/$unit" "$units/$unit"
    done
    place "$here/70-provercal.rules" /etc/udev/rules.d/70-provercal.rules
    place "$here/modules.conf" /etc/modules-load.d/provercal.conf
    place "$here/user.conf" /etc/sysusers.d/provercal.conf
    place "$here/watchdog.conf" /etc/systemd/system.conf.d/provercal.conf
    # Keep an existing board file, since whoever built the controller may have edited it.
    [ -e "$root/etc/provercal/board.toml" ] ||
        place "$checkout/hal/provercal_hal/board.toml" /etc/provercal/board.toml
    link "$units/provercal.service" "$units/multi-user.target.wants/provercal.service"
    link "$venv/bin/provercal-device" /usr/local/bin/provercal-device
    # A login prompt would eat the host's bytes.
    link /dev/null "$units/serial-getty@ttyGS0.service"
    link /dev/null "$units/getty@ttyGS0.service"
    # Left to root, so that the controller cannot write there while nothing is mounted.
    mkdir -p -- "$root/var/lib/provercal" "$root/media/provercal"
}

configure_boot() {
    mkdir -p -- "$boot"
    cp -- "$here/provercal.txt" "$boot/provercal.txt" # FAT has no modes for install to set
    # [all] ends whichever model's section the file closed with.
    grep -qs '^include provercal\.txt' "$boot/config.txt" ||
        printf '\n[all]\ninclude provercal.txt\n' >>"$boot/config.txt"
}

activate() {
    systemd-sysusers /etc/sysusers.d/provercal.conf || fail "the user provercal could not be made"
    systemctl daemon-reload
    udevadm control --reload
    sync
    systemctl try-restart provercal.service ||
        fail "the controller did not start again; see: journalctl -u provercal"
    [ -e "$data_device" ] ||
        echo "There is no $data_device, and the controller will not start without it:" \
            "see 'The data partition' in docs/installing.md." >&2
    echo "Installed. Fit /etc/provercal/board.toml to your board, then reboot."
}

case ${1:-} in
'') ;;
-h | --help) usage && exit 0 ;;
*) usage >&2 && exit 2 ;;
esac
[ -f "$checkout/pyproject.toml" ] || fail "run it from a whole checkout of provercal"

if [ -n "$root" ]; then
    check_staging_root
    place_files
    configure_boot
    echo "Staged in $root, without the program and its user."
else
    check_pi
    install_program
    place_files
    configure_boot
    activate
fi
