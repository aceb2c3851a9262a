# What scripts/test and scripts/test-hosts share. They source it from the repository's root.

export PATH="$PWD/.venv/bin:$PATH"
# The tests run side by side, so each keeps to one thread.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
# Dozens of kernels and workers import the package, and each would compile it again.
unset PYTHONDONTWRITEBYTECODE
# Compiling all that is installed takes longer than installing it, and little of it is imported.
export PIP_COMPILE=false

step() { printf '\n== %s\n' "$1"; }
is_debian() { grep -qs '^ID=debian' /etc/os-release; }

has() {
  for name in "$@"; do
    command -v "$name" > /dev/null && return
  done
  return 1
}

install_environment() {
  step "Environment"
  [ -x .venv/bin/python ] || "${PYTHON:-python3}" -m venv .venv
  hash -r
  python -m pip install --quiet --editable ".[$1]"
  npm ci --no-audit --no-fund
}

install_packages() {
  local as_root=sudo
  [ "$(id -u)" != 0 ] || as_root=
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq fonts-dejavu-core "$@"
}

install_chromium() {
  if has "${CHROMIUM:-}" chromium{-headless-shell,,-browser} google-chrome; then return; fi
  step "Chromium"
  # Ubuntu's package is only a pointer to a snap, so there Playwright fetches its own.
  if is_debian; then
    install_packages chromium-headless-shell
  else
    playwright install --with-deps chromium
  fi
}
