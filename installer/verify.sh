#!/usr/bin/env bash
# Builds the installer, then installs, uses, upgrades and uninstalls it in a clean Wine prefix.
# Installs what it needs on Debian 12. Exits non-zero on any miss.
set -euo pipefail
# shellcheck source=installer/wine.sh
source "$(dirname "$0")/wine.sh"
build
copy_prefix clean
WINEPREFIX=$prefixes/clean "$linux_python" -m installer.verification
