# Shared by the scripts in tools/: installs missing packages and builds. Progress goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# need GROUP...: installs the missing packages of these groups of packages.txt.
need() {
  local group package wanted=() missing=() installed as_root=()
  for group in "$@"; do
    for package in $(sed -n "s/^$group: //p" "$root/tools/setup/packages.txt"); do wanted+=("$package"); done
  done
  if ! grep -qsE '^ID(_LIKE)?=.*(debian|ubuntu)' /etc/os-release || ! command -v dpkg-query >/dev/null; then
    [ -x "$root/build/bin/kiso" ] ||
      echo "kiso: this is not Debian. Install your system's equivalents of: ${wanted[*]}" >&2
    return 0
  fi
  installed=$'\n'$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)$'\n'
  for package in "${wanted[@]}"; do
    # Any gnuplot will do, and its variants exclude one another.
    [ "$package" = gnuplot-nox ] && command -v gnuplot >/dev/null && continue
    [[ $installed == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] && return 0
  [ "$(id -u)" -eq 0 ] || as_root=(sudo ${KISO_NO_SUDO:+--non-interactive})
  echo "kiso: installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2 </dev/null; then
    echo "kiso: could not install the packages. As root, run: apt-get install ${missing[*]}" >&2
    exit 2
  fi
}

# need_peer: installs CalculiX where the system offers it, and says so where it does not.
need_peer() {
  command -v ccx >/dev/null && return 0
  (need peer) 2>/dev/null || true
  command -v ccx >/dev/null || echo "kiso: CalculiX is not available here, so what compares with it is skipped." >&2
}

# build TARGET...: brings these targets up to date in build/. KISO_PRESET=ci turns warnings into errors.
# The tests and the Python package join the build once a script has set with_tests.
build() {
  mkdir -p "$root/build"
  (
    cd "$root"
    if command -v flock >/dev/null; then flock 9; fi
    options=()
    if [ -n "${with_tests:-}" ] && [ "$(grep -csE '^KISO_(TESTS|PYTHON_MODULE):BOOL=ON' build/CMakeCache.txt)" != 2 ]; then
      options=(-DKISO_TESTS=ON -DKISO_PYTHON_MODULE=ON)
    fi
    if [ ! -f build/build.ninja ] || [ -n "${KISO_PRESET:-}${options[*]}" ]; then
      cmake --preset "${KISO_PRESET:-release}" "${options[@]}" >&2 || exit 2
    fi
    # The steps that run at every build, to look for changes, are not worth a line.
    set -o pipefail
    cmake --build build --parallel "$(nproc)" --target "$@" 2>&1 |
      { grep --line-buffered -vE 'Re-checking globbed|Reading the commit|no work to do' || true; } >&2 || exit 2
  ) 9>"$root/build/.lock" </dev/null
}
