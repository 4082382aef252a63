#!/usr/bin/env bash
# Installs what building and checking the keyboards takes, on Debian 12.
# Usage: tools.sh FOLDER, for the packages that are unpacked and not installed.
set -euo pipefail
mkdir -p "$1"
tools=$(cd "$1" && pwd)

missing=()
for package in aapt android-framework-res apksigner zipalign clang lld cmake qemu-user \
  gcc-arm-none-eabi libnewlib-arm-none-eabi libstdc++-arm-none-eabi-newlib \
  {libc6,libgcc-12}-dev-{arm64,armel}-cross; do
  dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
done
command -v javac >/dev/null || missing+=(default-jdk-headless)
command -v npm >/dev/null || missing+=(npm)
as_root=()
[ "$(id -u)" = 0 ] || as_root=(sudo)
if [ ${#missing[@]} != 0 ] || [ -z "$(apt-get indextargets 'Origin: Debian')" ]; then
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

# Unpacks the packages that follow from another Debian release. The system's own apt is untouched.
unpack() {
  local release=$1 mirror state
  shift
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [ -n "$mirror" ] || { echo "tools.sh: apt has no Debian mirror; run this on Debian 12" >&2; exit 1; }
  state=$(mktemp -d)
  mkdir -p "$state/lists/partial" "$state/none"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $release main" >"$state/list"
  local apt=(apt-get -qq -o "Dir::Etc::SourceList=$state/list" -o "Dir::Etc::SourceParts=$state/none"
    -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state" -o Dir::State::status=/dev/null
    -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update
  (cd "$state" && "${apt[@]}" download "$@")
  for file in "$state"/*.deb; do dpkg-deb --extract "$file" "$tools"; done
  rm -r "$state"
}

unpack bullseye libandroid-23-java dalvik-exchange
unpack trixie pico-sdk-source tinyusb-source
