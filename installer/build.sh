#!/usr/bin/env bash
# Builds dist/HydroRisk-<version>-Setup.exe on Debian 12, through Wine. Installs what it needs.
set -euo pipefail
# shellcheck source=installer/wine.sh
source "$(dirname "$0")/wine.sh"
build
