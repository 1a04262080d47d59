# Shared by the set-up scripts, which source it.

# Tools live outside the checkout, so that every clone shares them.
cache="${WHYCAST_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/whycast}"
PATH="$cache/bin:$PATH"

announce() { echo "setup: $*" >&2; }

fail() {
  announce "$*"
  exit 1
}

have() { command -v "$1" >/dev/null; }

# apt_install PURPOSE PACKAGE...
apt_install() {
  local purpose=$1 as_root=()
  shift
  have apt-get || fail "$purpose is missing, and there is no apt-get to install it with. See docs/development.md."
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  announce "installing system packages for $purpose: $* (about 2 minutes)"
  ${as_root[@]+"${as_root[@]}"} sh -c 'apt-get update -qq &&
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"' sh "$@" >&2
}
