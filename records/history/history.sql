-- The functions behind history, versions, stale evidence and the ledger. triggers.py attaches them to each table.
-- Those that write run as their owner, so that the application's role needs no right to write history.

CREATE OR REPLACE FUNCTION railcase_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '%', TG_ARGV[0] USING ERRCODE = 'restrict_violation';
END $$;

-- The arguments name the columns that history leaves out.
CREATE OR REPLACE FUNCTION railcase_count_version() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    unlogged text[] := coalesce(TG_ARGV, '{}');
BEGIN
    IF NEW.id <> OLD.id THEN
        RAISE EXCEPTION 'A record keeps its id.' USING ERRCODE = 'restrict_violation';
    END IF;
    IF NEW.version = OLD.version + 1 THEN
        RETURN NEW;  -- Asked for, because the record's links changed.
    END IF;
    NEW.version := OLD.version;
    IF to_jsonb(NEW) - unlogged <> to_jsonb(OLD) - unlogged THEN
        NEW.version := OLD.version + 1;
    END IF;
    RETURN NEW;
END $$;

CREATE OR REPLACE FUNCTION railcase_setting(name text) RETURNS bigint LANGUAGE sql AS $$
    SELECT nullif(current_setting('railcase.' || name, true), '')::bigint
$$;

CREATE OR REPLACE FUNCTION railcase_head() RETURNS bigint LANGUAGE sql AS $$
    SELECT coalesce(max(position), 0) FROM records_seal
$$;

-- The revision of the act in hand, opened by its first change.
CREATE OR REPLACE FUNCTION railcase_revision() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    revision bigint := railcase_setting('revision');
BEGIN
    IF EXISTS (SELECT FROM records_revision WHERE id = revision)
        AND NOT EXISTS (SELECT FROM records_seal WHERE revision_id = revision) THEN
        RETURN revision;
    END IF;
    IF railcase_setting('began') IS NULL THEN
        PERFORM set_config('railcase.began', railcase_head()::text, true);
    END IF;
    INSERT INTO records_revision (at, user_id, why, login)
    VALUES (clock_timestamp(), railcase_setting('user'), coalesce(current_setting('railcase.why', true), ''),
            session_user)
    RETURNING id INTO revision;
    PERFORM set_config('railcase.revision', revision::text, true);
    RETURN revision;
END $$;

-- Marks as stale the evidence that pins a row which these revisions changed in this table, from change `first` on.
CREATE OR REPLACE FUNCTION railcase_lapse(revisions bigint[], changed_table text, first bigint, only_evidence bigint[])
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    pinned text := '';
    evidence bigint[];
    causes bigint[];
BEGIN
    LOOP
        SELECT min(column_name) INTO pinned FROM records_pin WHERE table_name = changed_table AND column_name > pinned;
        EXIT WHEN pinned IS NULL;
        WITH touched AS MATERIALIZED (
            SELECT CASE WHEN pinned = '*' THEN 0 ELSE (side ->> pinned)::bigint END AS key, min(c.id) AS cause
            FROM records_change c, LATERAL (VALUES (c.data), (c.before)) AS sides (side)
            WHERE c.revision_id = ANY (revisions) AND c.id >= first AND c.table_name || '' = changed_table
            GROUP BY 1
        ), hit AS (
            SELECT p.evidence_id, min(t.cause) AS cause
            FROM touched t, LATERAL (
                SELECT evidence_id FROM records_pin
                WHERE table_name = changed_table AND column_name = pinned AND key = t.key OFFSET 0
            ) p
            WHERE (only_evidence IS NULL OR p.evidence_id = ANY (only_evidence))
                AND NOT EXISTS (SELECT FROM records_lapse l WHERE l.evidence_id = p.evidence_id OFFSET 0)
            GROUP BY 1
        )
        SELECT array_agg(evidence_id), array_agg(cause) INTO evidence, causes FROM hit;
        IF evidence IS NOT NULL THEN
            INSERT INTO records_lapse (evidence_id, change_id) SELECT * FROM unnest(evidence, causes);
        END IF;
    END LOOP;
END $$;

CREATE OR REPLACE FUNCTION railcase_digest(table_name text, row_id bigint, action text, data jsonb, before jsonb)
RETURNS bytea LANGUAGE sql STABLE AS $$
    SELECT sha256(convert_to(concat_ws(E'\n', table_name, row_id, action, data::text, before::text), 'UTF8'))
$$;

-- Runs once for each statement, so that a bulk write costs one insert. Plans are cached while the tables are
-- still small, which is why sequential scans are ruled out.
CREATE OR REPLACE FUNCTION railcase_log() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET timezone = 'UTC' SET extra_float_digits = 1 SET enable_seqscan = off SET jit = off AS $$
DECLARE
    unlogged text[] := coalesce(TG_ARGV, '{}');
    revision bigint;
    first bigint;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        IF NOT EXISTS (SELECT to_jsonb(r) - unlogged FROM changed r EXCEPT SELECT to_jsonb(r) - unlogged FROM earlier r) THEN
            RETURN NULL;
        END IF;
        revision := railcase_revision();
        WITH pairs AS (
            -- Grouped rather than joined: a cached join of two transition tables can turn quadratic.
            SELECT id, (array_agg(data) FILTER (WHERE is_new))[1] AS data, (array_agg(data) FILTER (WHERE NOT is_new))[1] AS was
            FROM (SELECT r.id, to_jsonb(r) - unlogged AS data, true AS is_new FROM changed r
                  UNION ALL SELECT r.id, to_jsonb(r) - unlogged, false FROM earlier r) both_sides
            GROUP BY id
        ), differences AS MATERIALIZED (
            SELECT id, data, (SELECT jsonb_object_agg(key, value) FROM jsonb_each(was) WHERE value <> data -> key) AS before
            FROM pairs WHERE data <> was
        ), logged AS (
            INSERT INTO records_change (revision_id, table_name, row_id, action, data, before, digest)
            SELECT revision, TG_TABLE_NAME, id, 'update', data, before, railcase_digest(TG_TABLE_NAME, id, 'update', data, before)
            FROM differences RETURNING id
        )
        SELECT min(id) INTO first FROM logged;
    ELSE
        IF NOT EXISTS (SELECT FROM changed) THEN
            RETURN NULL;
        END IF;
        revision := railcase_revision();
        WITH logged AS (
            INSERT INTO records_change (revision_id, table_name, row_id, action, data, digest)
            SELECT revision, TG_TABLE_NAME, id, lower(TG_OP), data, railcase_digest(TG_TABLE_NAME, id, lower(TG_OP), data, NULL)
            FROM (SELECT r.id, to_jsonb(r) - unlogged AS data FROM changed r OFFSET 0) rows RETURNING id
        )
        SELECT min(id) INTO first FROM logged;
    END IF;
    -- A table's name has the collation "C", under which the index of the pins would be of no use.
    PERFORM railcase_lapse(ARRAY[revision], TG_TABLE_NAME::text COLLATE "default", first, NULL);
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION railcase_lapse_all(revisions bigint[], evidence bigint[]) RETURNS void LANGUAGE sql AS $$
    SELECT railcase_lapse(revisions, table_name, 0, evidence)
    FROM (SELECT DISTINCT table_name FROM records_change WHERE revision_id = ANY (revisions)) tables
    WHERE evidence IS NOT NULL
$$;

-- Runs at commit, under a lock that is held until the commit ends. It catches the changes and evidence that
-- overlapping transactions could not see of each other, then adds the revision to the hash chain.
CREATE OR REPLACE FUNCTION railcase_seal() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET timezone = 'UTC' SET enable_seqscan = off SET jit = off AS $$
DECLARE
    met bigint;
    reading record;
    previous records_seal;
    sealed_at timestamptz;
BEGIN
    PERFORM pg_advisory_xact_lock(hashtext('railcase ledger'), 0);
    PERFORM set_config('railcase.revision', NEW.id::text, true);
    met := coalesce(railcase_setting('met'), railcase_head());
    PERFORM set_config('railcase.met', met::text, true);

    PERFORM railcase_lapse_all(ARRAY[NEW.id], array_agg(c.row_id))
    FROM records_seal s JOIN records_change c ON c.revision_id = s.revision_id
    WHERE s.position > (SELECT railcase_setting('began')) AND s.position <= met AND c.table_name || '' = 'records_evidence'
    HAVING count(*) > 0;
    FOR reading IN
        SELECT (data ->> 'seen')::bigint AS seen, array_agg(row_id) AS evidence FROM records_change
        WHERE revision_id = NEW.id AND table_name || '' = 'records_evidence' GROUP BY 1
    LOOP
        PERFORM railcase_lapse_all(array_agg(revision_id), reading.evidence)
        FROM records_seal WHERE position > reading.seen AND position <= met HAVING count(*) > 0;
    END LOOP;

    SELECT * INTO previous FROM records_seal ORDER BY position DESC LIMIT 1;
    -- The revisions of one transaction share one moment, so that no view of the past splits them.
    sealed_at := CASE WHEN previous.position > met THEN previous.at ELSE greatest(clock_timestamp(), previous.at) END;
    INSERT INTO records_seal (position, revision_id, at, hash)
    SELECT coalesce(previous.position, 0) + 1, NEW.id, sealed_at, encode(sha256(convert_to(concat_ws(E'\n',
        coalesce(previous.hash, ''), coalesce(previous.position, 0) + 1, NEW.id,
        to_char(NEW.at, 'YYYY-MM-DD"T"HH24:MI:SS.US'), to_char(sealed_at, 'YYYY-MM-DD"T"HH24:MI:SS.US'),
        coalesce(NEW.user_id::text, ''), to_jsonb(NEW.login)::text, to_jsonb(NEW.why)::text,
        string_agg(id || ':' || encode(digest, 'hex'), E'\n' ORDER BY id)), 'UTF8')), 'hex')
    FROM records_change WHERE revision_id = NEW.id;
    RETURN NULL;
END $$;

DROP TRIGGER IF EXISTS railcase_seal ON records_revision;
CREATE CONSTRAINT TRIGGER railcase_seal AFTER INSERT ON records_revision
DEFERRABLE INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION railcase_seal();

-- Whoever may call these could attach them to a table of their own, and so write history.
REVOKE EXECUTE ON FUNCTION railcase_log(), railcase_seal() FROM PUBLIC;
