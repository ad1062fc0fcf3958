# Shell functions for the launcher and the scripts. The caller sets $root to the checkout.

say() { echo "tapeline: $*" >&2; }

java_command() { echo "${JAVA_HOME:+$JAVA_HOME/bin/}java"; }

require_maven() {
    command -v mvn >/dev/null || { say "building needs JDK 17 or later and Maven, but mvn is not on the PATH"; exit 2; }
}

# build_if_stale MODULE JAR
build_if_stale() {
    local log
    if [[ -f $2 && -z $(find "$root"/pom.xml "$root"/*/pom.xml "$root"/*/src/main "$root"/test-data/tracks \
        -newer "$2" -print -quit) ]]; then
        return
    fi
    require_maven
    say "building $(basename "$2"); the first time, Maven also fetches its dependencies"
    log=$(cd "$root" && mvn -B -q -pl "$1" -am -Dmaven.test.skip=true package 2>&1 </dev/null) ||
        { echo "$log" >&2; say "the build failed"; exit 2; }
    touch "$2"
}

# apt_install PACKAGE...; fails where there is no apt or no right to use it.
apt_install() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    command -v apt-get >/dev/null || return 1
    [[ $(id -u) == 0 ]] || as_root=(sudo "${as_root[@]}")
    say "installing $* with apt"
    "${as_root[@]}" apt-get update -qq >/dev/null </dev/null || true # one dead source need not stop the install
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null </dev/null
}

has_ipopt() {
    local folder
    [[ -n ${TAPELINE_IPOPT:-} ]] && return
    [[ $(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null) == *libipopt.so* ]] && return
    local IFS=:
    for folder in /opt/homebrew/lib /usr/local/lib /opt/local/lib ${LD_LIBRARY_PATH:-} \
        ${CONDA_PREFIX:+"$CONDA_PREFIX/lib" "$CONDA_PREFIX/Library/bin"}; do
        compgen -G "$folder/*ipopt*" >/dev/null && return
    done
    return 1
}

ensure_ipopt() {
    has_ipopt && return
    say "Ipopt is not installed"
    # The library's own package has a different name in each release; this one always brings it.
    apt_install coinor-libipopt-dev && return
    case $(uname -s) in
        Darwin) say "install it with: brew install ipopt" ;;
        Linux) say "install it with: sudo apt install coinor-libipopt-dev (Fedora: sudo dnf install coin-or-Ipopt)" ;;
        *) say "install it with: conda install -c conda-forge ipopt" ;;
    esac
    say "or set TAPELINE_IPOPT to the library's file"
    exit 2
}
