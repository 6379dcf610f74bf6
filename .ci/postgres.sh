# Sourced by .ci/run: a throwaway PostgreSQL server on loopback, which stops when the script ends.

start_postgres() {
    compgen -G "/usr/lib/postgresql/*/bin/initdb" >/dev/null || install_packages postgresql
    postgres_bin=$(dirname "$(compgen -G "/usr/lib/postgresql/*/bin/initdb" | sort -V | tail -n 1)")
    postgres_dir=$(mktemp -d)
    local port password
    port=$(python -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
    password=$(python -c 'import secrets; print(secrets.token_hex(12))')
    echo "$password" >"$postgres_dir/password"
    [ "$(id -u)" != 0 ] || chown -R postgres "$postgres_dir"

    trap stop_postgres EXIT
    as_owner "$postgres_bin/initdb" -D data -U edt --pwfile password -A scram-sha-256 -E UTF8 --locale C --no-sync
    as_owner "$postgres_bin/pg_ctl" -D data -l log -w start \
        -o "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off"
    export EDT_POSTGRES="postgresql://edt:$password@127.0.0.1:$port/postgres"
}

stop_postgres() {
    as_owner "$postgres_bin/pg_ctl" -D data -m immediate stop || true
    rm -rf "$postgres_dir"
}

# PostgreSQL refuses to run as root.
as_owner() {
    [ "$(id -u)" != 0 ] || set -- runuser -u postgres -- "$@"
    (cd "$postgres_dir" && "$@" >/dev/null)
}
