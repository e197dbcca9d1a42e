# shellcheck shell=bash
# Shared by the scripts that install and build. Source it from the project's root.

# Whether the environment of environment.yml is active. Any other, such as conda's base, lacks these files.
in_conda_environment() {
    [[ -n ${CONDA_PREFIX:-} && -f $CONDA_PREFIX/include/hwy/highway.h && -f $CONDA_PREFIX/include/asio.hpp ]]
}

# Installs the missing packages of the named groups of tools/packages.txt, or names them and fails.
install_packages() {
    local group package wanted=() missing=() as_root=()
    while read -r group package; do
        if [[ $group == build || $group == check ]] && in_conda_environment; then continue; fi
        if [[ " $* " == *" $group "* && -n $package ]]; then wanted+=("$package"); fi
    done <tools/packages.txt
    if ((${#wanted[@]} == 0)); then return; fi

    if ! command -v dpkg-query >/dev/null; then
        echo "This system has no Debian packages. The build continues, and needs the equivalents of: ${wanted[*]}" >&2
        echo "If the build fails, use the conda environment of environment.yml. See docs/cluster.md." >&2
        return
    fi
    for package in "${wanted[@]}"; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then return; fi

    if ((EUID != 0)); then as_root=(sudo); fi
    if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! can_sudo; }; then
        echo "These packages are missing, and installing them needs root and apt. Ask an administrator to run:" >&2
        echo "  apt-get install --no-install-recommends ${missing[*]}" >&2
        echo "Or build without root, in the conda environment of environment.yml. See docs/cluster.md." >&2
        exit 2
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

can_sudo() {
    command -v sudo >/dev/null && { sudo -n true 2>/dev/null || { [[ -t 0 ]] && sudo -v; }; }
}

# Makes a Python environment in the folder $1 with the requirements file $2, unless it has them all.
install_python() {
    local wanted installed=$1/requirements.txt
    wanted=$(<"$2")
    if [[ -f $installed ]] && ! grep -qvxFf "$installed" <<<"$wanted"; then return; fi
    python3 -m venv "$1"
    echo "$wanted" >"$installed.new"
    "$1/bin/pip" install --quiet --disable-pip-version-check --requirement "$installed.new"
    mv "$installed.new" "$installed"
}

# Makes the conda environment of the file $1 in the folder $2/environment, and sets `conda` to the program that did.
# If the file has changed, all of the folder $2 is made anew.
make_conda_environment() {
    if ! conda=$(command -v micromamba || command -v mamba || command -v conda); then
        echo "This script needs micromamba, mamba or conda. Install one of them, and run it again." >&2
        exit 2
    fi
    if cmp --silent "$1" "$2/environment.yml"; then return; fi
    rm -rf "$2"
    "$conda" env create --yes --quiet --prefix "$2/environment" --file "$1" >&2
    cp "$1" "$2/environment.yml"
}

# CMake keeps the compiler and the libraries that it found first. Makes it search again for the build folder $1, if
# that was set up outside the active conda environment.
forget_other_compiler() {
    if in_conda_environment && ! grep -qs "^CMAKE_CXX_COMPILER:[A-Z]*=$CONDA_PREFIX/" "$1/CMakeCache.txt"; then
        rm -rf "$1/CMakeCache.txt" "$1/CMakeFiles"
    fi
}

# One compiler for each core, and no more than one for each 2 GiB of memory.
# CMAKE_BUILD_PARALLEL_LEVEL sets a lower number, as on a login node that others share.
build_jobs() {
    local cores memory
    cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
    memory=$(awk '/^MemTotal/ { print int($2 / 2097152 + 0.5) }' /proc/meminfo)
    echo $((memory < 1 ? 1 : cores < memory ? cores : memory))
}
