-- Format 1. docs/postgresql.md has the protocol. A range is from `low` up to, and not including, `high`.
-- Rows are locked in one order: the caller's session, then a counter.

CREATE TABLE mlite_counters (name text PRIMARY KEY, value bigint NOT NULL);

CREATE TABLE mlite_nodes (key bytea, value bytea NOT NULL, kind smallint NOT NULL, PRIMARY KEY (key /* ASC */));

CREATE TABLE mlite_changes (version bigint, low bytea, high bytea NOT NULL, PRIMARY KEY (version /* ASC */, low));

-- `owner` tells an engine from one that had its number before, and `epoch` its connection from its earlier ones.
CREATE TABLE mlite_sessions (
    job bigint PRIMARY KEY,
    owner bigint NOT NULL,
    epoch bigint NOT NULL,
    backend bigint NOT NULL,
    expires timestamptz NOT NULL
);

CREATE TABLE mlite_locks (name bytea, job bigint, is_shared boolean, PRIMARY KEY (name /* ASC */, job, is_shared));
CREATE INDEX mlite_locks_by_job ON mlite_locks (job);

-- False if the session has been ended. Otherwise nobody can end it before this transaction does.
-- `hurries` spares the transaction the wait for the disk, which no lock needs: none outlives the server.
CREATE FUNCTION mlite_renew(own_job bigint, own_epoch bigint, hurries boolean) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    renewed bigint;
    setting text;
BEGIN
    IF hurries THEN
        setting := set_config('synchronous_commit', 'off', true);
    END IF;
    UPDATE mlite_sessions SET expires = clock_timestamp() + interval '10 seconds'
        WHERE job = own_job AND epoch = own_epoch RETURNING job INTO renewed;
    RETURN renewed IS NOT NULL;
END $$;

-- Gives the new version; -1 if the session has been ended; -2 if what was read at `seen` may have changed.
CREATE FUNCTION mlite_write(
    own_job bigint, own_epoch bigint, seen bigint, read_lows bytea[], read_highs bytea[],
    removed_lows bytea[], removed_highs bytea[], new_keys bytea[], new_values bytea[], new_kinds smallint[],
    changed_lows bytea[], changed_highs bytea[]
) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
    latest bigint;
    removal integer := 1;
BEGIN
    IF NOT mlite_renew(own_job, own_epoch, false) THEN
        RETURN -1;
    END IF;
    SELECT value INTO latest FROM mlite_counters WHERE name = 'version' FOR UPDATE;
    IF latest > seen AND cardinality(read_lows) > 0 THEN
        IF latest - seen > 1000 OR EXISTS (
            SELECT 1 FROM mlite_changes AS change, unnest(read_lows, read_highs) AS seen_range (low, high)
            WHERE change.version > seen AND change.low < seen_range.high AND seen_range.low < change.high
        ) THEN
            RETURN -2;
        END IF;
    END IF;
    WHILE removal <= cardinality(removed_lows) LOOP
        DELETE FROM mlite_nodes WHERE key >= removed_lows[removal] AND key < removed_highs[removal];
        removal := removal + 1;
    END LOOP;
    INSERT INTO mlite_nodes SELECT * FROM unnest(new_keys, new_values, new_kinds)
        ON CONFLICT (key) DO UPDATE SET value = excluded.value, kind = excluded.kind;
    latest := latest + 1;
    UPDATE mlite_counters SET value = latest WHERE name = 'version';
    INSERT INTO mlite_changes SELECT latest, * FROM unnest(changed_lows, changed_highs);
    IF latest % 100 = 0 THEN
        DELETE FROM mlite_changes WHERE version > latest - 1100 AND version <= latest - 1000;
    END IF;
    RETURN latest;
END $$;

-- Gives the new version and the old value; -1 as above; -2 if the node holds anything but a small integer.
CREATE FUNCTION mlite_add(own_job bigint, own_epoch bigint, node bytea, after_node bytea, amount bigint) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    latest bigint;
    digits text;
    nothing bytea[] := ARRAY[]::bytea[];
BEGIN
    IF NOT mlite_renew(own_job, own_epoch, false) THEN
        RETURN ARRAY[-1, 0];
    END IF;
    SELECT value INTO latest FROM mlite_counters WHERE name = 'version' FOR UPDATE;
    SELECT CASE WHEN kind < 2 AND length(value) < 17 THEN encode(value, 'escape') ELSE '' END INTO digits
        FROM mlite_nodes WHERE key = node;
    digits := coalesce(digits, '0');
    IF digits !~ '^-?[0-9]+$' THEN
        RETURN ARRAY[-2, 0];
    END IF;
    latest := mlite_write(own_job, own_epoch, latest, nothing, nothing, nothing, nothing, ARRAY[node],
        ARRAY[convert_to((digits::bigint + amount)::text, 'UTF8')], ARRAY[1::smallint], ARRAY[node], ARRAY[after_node]);
    RETURN ARRAY[latest, digits::bigint];
END $$;

-- Takes a lock back, after the write whose outcome is `written`, and gives that outcome.
CREATE FUNCTION mlite_release(written bigint, own_job bigint, lock_name bytea, shares boolean) RETURNS bigint
LANGUAGE plpgsql AS $$
BEGIN
    IF written >= 0 AND lock_name IS NOT NULL THEN
        DELETE FROM mlite_locks WHERE name = lock_name AND job = own_job AND is_shared = shares;
    END IF;
    RETURN written;
END $$;

-- A job that holds a name in one of the ranges, unless both would share it.
CREATE FUNCTION mlite_blocker(own_job bigint, lows bytea[], highs bytea[], shares boolean[]) RETURNS bigint
LANGUAGE plpgsql AS $$
DECLARE
    blocker bigint;
    probe integer := 1;
BEGIN
    WHILE blocker IS NULL AND probe <= cardinality(lows) LOOP
        SELECT job INTO blocker FROM mlite_locks
            WHERE name >= lows[probe] AND name < highs[probe] AND job <> own_job AND NOT (is_shared AND shares[probe])
            LIMIT 1;
        probe := probe + 1;
    END LOOP;
    RETURN blocker;
END $$;

-- Gives the version and 0; -1 as above; or -2 and a job that stands in the way.
CREATE FUNCTION mlite_claim(
    own_job bigint, own_epoch bigint, hurries boolean, lock_names bytea[], lock_shares boolean[],
    lows bytea[], highs bytea[], shares boolean[]
) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    blocker bigint;
    latest bigint;
BEGIN
    -- So that one who waits writes nothing.
    blocker := mlite_blocker(own_job, lows, highs, shares);
    IF blocker IS NULL THEN
        IF NOT mlite_renew(own_job, own_epoch, hurries) THEN
            RETURN ARRAY[-1, 0];
        END IF;
        SELECT value INTO latest FROM mlite_counters WHERE name = 'locks' FOR UPDATE;
        blocker := mlite_blocker(own_job, lows, highs, shares);
    END IF;
    IF blocker IS NOT NULL THEN
        RETURN ARRAY[-2, blocker];
    END IF;
    INSERT INTO mlite_locks SELECT wanted.name, own_job, wanted.is_shared
        FROM unnest(lock_names, lock_shares) AS wanted (name, is_shared) ON CONFLICT DO NOTHING;
    SELECT value INTO latest FROM mlite_counters WHERE name = 'version';
    RETURN ARRAY[latest, 0];
END $$;

-- Ends a session that has died, frees its locks, and tells whether it has. One that is in a transaction is alive.
CREATE FUNCTION mlite_reap(suspect bigint, sees_backends boolean) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    dead bigint;
BEGIN
    SELECT job INTO dead FROM mlite_sessions
        WHERE job = suspect AND (
            expires < clock_timestamp() OR sees_backends AND backend NOT IN (SELECT pid FROM pg_stat_activity)
        )
        FOR UPDATE SKIP LOCKED;
    IF dead IS NULL THEN
        RETURN false;
    END IF;
    UPDATE mlite_sessions SET epoch = 0 WHERE job = dead;
    DELETE FROM mlite_locks WHERE job = dead;
    RETURN true;
END $$;

-- Last, for an engine that commits each definition by itself.
INSERT INTO mlite_counters VALUES ('format', 1), ('version', 0), ('locks', 0);
