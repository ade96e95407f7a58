# shellcheck shell=bash
# Sourced by build.sh and verify.sh: sets up Wine, a Windows Python and a virtual screen on Debian 12.
# What it downloads or makes is kept in $HYDRORISK_BUILD, and made again only when its recipe changes.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
HYDRORISK_BUILD=$(realpath -m "${HYDRORISK_BUILD:-build/windows}")
export HYDRORISK_BUILD LC_ALL=C.UTF-8 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONDONTWRITEBYTECODE=1
export WINE=/usr/lib/wine/wine64 WINESERVER=/usr/lib/wine/wineserver64 WINEARCH=win64 WINEDEBUG=-all
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=;ucrtbase=n,b"

conda=$HYDRORISK_BUILD/conda
linux_python=$HYDRORISK_BUILD/linux/bin/python
windows_python=$HYDRORISK_BUILD/python/python.exe
# A prefix links to the whole disk. The dot keeps setuptools, which follows links, from searching it.
prefixes=$HYDRORISK_BUILD/.wine

for_windows=(--platform win_amd64 --python-version 3.11 --only-binary=:all:)

install_system_packages() {
    local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    for package in wine wine64 nsis xvfb xdotool imagemagick fonts-wine fonts-liberation \
        binutils-mingw-w64-x86-64 python3-venv; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing ${missing[*]}."
    ((EUID == 0)) || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# cached FOLDER FUNCTION RECIPE: calls FUNCTION FOLDER, unless the same function and recipe have made it.
cached() {
    local stamp
    stamp=$1/made-$({ declare -f "$2"; echo "$1 $3"; } | sha256sum | cut -c-12)
    [[ -e $stamp ]] && return
    echo "Making $1."
    rm -rf "$1"
    mkdir -p "$1"
    "$2" "$1"
    touch "$stamp"
}

pip() {
    "$linux_python" -m pip -qq "$@" --no-deps
}

make_linux_python() {
    python3 -m venv "$1"
    pip install -r requirements.txt
}

make_conda() {
    command -v micromamba >/dev/null || { echo "Install micromamba first: it fetches Python for Windows." >&2 && exit 1; }
    rmdir "$1"
    micromamba create -y -q -p "$1" --platform win-64 --override-channels -c conda-forge --no-deps \
        -f installer/conda.txt
}

# Laid out as python.org does, so that the same recipe freezes both.
make_windows_python() {
    cp -rL "$conda"/{DLLs,Lib,LICENSE_PYTHON.txt,python.exe,python3.dll,python311.dll,zlib.dll} \
        "$conda"/vcruntime140{,_1}.dll "$1"
    cp -L "$conda"/Library/bin/{ffi-8,libbz2,libexpat,liblzma}.dll "$1/DLLs"
    pip install --no-compile "${for_windows[@]}" --target "$1/Lib/site-packages" --require-hashes \
        -r installer/wheels.txt
}

# An empty Windows 10, with what Wine 8 lacks of the real one.
make_prefix() {
    local windows=$1/drive_c/windows link
    WINEPREFIX=$1 wine wineboot -i >/dev/null
    WINEPREFIX=$1 wine winecfg -v win10
    WINEPREFIX=$1 timeout 120 "$WINESERVER" -w
    # NumPy needs complex functions from the C runtime, and pydantic needs ProcessPrng.
    cp --remove-destination "$conda/ucrtbase.dll" "$windows/system32"
    printf '%s\n' EXPORTS ProcessPrng=advapi32.SystemFunction036 >"$1/forward.def"
    x86_64-w64-mingw32-as -o "$1/empty.o" /dev/null
    x86_64-w64-mingw32-ld --shared -e 0 -o "$windows/system32/bcryptprimitives.dll" "$1/empty.o" "$1/forward.def"
    # In place of Arial, for the drawings in reports.
    cp /usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf "$windows/Fonts"
    # Wine links Documents and the like to the real home folder.
    find "$1/drive_c/users" -type l | while read -r link; do rm "$link" && mkdir "$link"; done
}

# Wine's programs fail or hang when their output is a file, so it goes through a pipe.
wine() {
    timeout 600 "$WINE" "$@" 2>&1 </dev/null | cat
}

start_screen() {
    local number
    exec {screen}< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -nolisten tcp -noreset 2>/dev/null)
    screen_pid=$!
    trap stop EXIT
    read -r -t 60 -u "$screen" number
    export DISPLAY=:$number
}

# Ends the screen, and the programs of our own prefixes.
stop() {
    local prefix
    for prefix in "$prefixes"/*/; do WINEPREFIX=$prefix "$WINESERVER" -k 2>/dev/null || true; done
    kill "$screen_pid"
}

build() {
    mkdir -p "$HYDRORISK_BUILD"
    exec {lock}>"$HYDRORISK_BUILD/lock"
    flock -w 5 "$lock" || { echo "Another build is using $HYDRORISK_BUILD." >&2 && exit 1; }
    install_system_packages
    start_screen
    cached "$HYDRORISK_BUILD/linux" make_linux_python "$(python3 -VV; cat requirements.txt)"
    cached "$conda" make_conda "$(cat installer/conda.txt)"
    cached "$HYDRORISK_BUILD/python" make_windows_python "$(cat installer/{conda,wheels}.txt)"
    cached "$prefixes/empty" make_prefix "$(cat installer/conda.txt; dpkg-query -W wine64)"
    [[ $prefixes/build -nt $prefixes/empty ]] || copy_prefix build
    WINEPREFIX=$prefixes/build timeout 3600 "$linux_python" -m installer.build "$WINE" "$windows_python" \
        2>&1 </dev/null | cat
}

copy_prefix() {
    rm -rf "${prefixes:?}/$1"
    cp -a --reflink=auto "$prefixes/empty" "$prefixes/$1"
    touch "$prefixes/$1"
}
