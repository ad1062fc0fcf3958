# Shell functions that make the peers ready and start the benchmarks' jar. The caller has sourced common.sh.

python=benchmarks/target/python/bin/python

ensure_casadi() {
    command -v gcc >/dev/null || apt_install gcc libc6-dev || { say "CasADi's timer needs gcc"; exit 2; }
    "$python" -c 'import casadi' 2>/dev/null && return
    command -v micromamba >/dev/null || { say "this needs micromamba, to install CasADi"; exit 2; }
    say "installing CasADi into benchmarks/target/python"
    micromamba create -q -y -p "$root/benchmarks/target/python" -c conda-forge python=3.12 casadi=3.7.2 numpy
}

ensure_large_peers() {
    type -P time >/dev/null || apt_install time
    [[ -x benchmarks/target/large/bin/ipopt ]] && return
    command -v micromamba >/dev/null || { say "this needs micromamba, to install Ipopt and Pyomo"; exit 2; }
    micromamba create -q -y -p "$root/benchmarks/target/large" -c conda-forge python=3.12 pyomo ipopt=3.14.19
}

ensure_adolc() {
    local source=benchmarks/peers/adolc_speed.cpp program=benchmarks/target/adolc-speed
    [[ $program -nt $source ]] && return
    g++ -E -x c++ - <<<'#include <adolc/adolc.h>' >/dev/null 2>&1 || apt_install g++ libadolc-dev ||
        { say "this needs g++ and ADOL-C (Debian: libadolc-dev)"; exit 2; }
    mkdir -p benchmarks/target
    g++ -O3 -march=native "$source" -o "$program" -ladolc
}

run_benchmarks() {
    local jar=$root/benchmarks/target/tapeline-benchmarks.jar
    build_if_stale benchmarks "$jar"
    # TAPELINE_JAVA_OPTS may hold several words.
    exec "$(java_command)" "-Dtapeline.python=$python" "-Dtapeline.ipopt=${TAPELINE_IPOPT:-}" ${TAPELINE_JAVA_OPTS:-} \
        -jar "$jar" "$@"
}
