-- A unit is in one place at a time, except a bond between two neighbouring circuits. An exclusion constraint
-- cannot look at the links, so this is a trigger. The lock on the unit makes concurrent writers take turns.
CREATE OR REPLACE FUNCTION railcase_check_placement() RETURNS trigger LANGUAGE plpgsql
SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off AS $$
DECLARE
    unit assets_unit;
    elsewhere text;
BEGIN
    SELECT * INTO unit FROM assets_unit WHERE id = NEW.unit_id FOR NO KEY UPDATE;
    IF unit.kind <> split_part(NEW.slot, '_', 2) THEN
        RAISE EXCEPTION 'A % does not fit the slot %.', unit.kind, NEW.slot USING ERRCODE = 'restrict_violation';
    END IF;
    SELECT (SELECT code FROM assets_asset WHERE id = other.circuit_id) INTO elsewhere
    FROM (SELECT * FROM assets_installation WHERE unit_id = NEW.unit_id OFFSET 0) other
    WHERE other.id <> NEW.id AND NOT other.retired
        AND tstzrange(other.installed, other.removed) && tstzrange(NEW.installed, NEW.removed)
        AND NOT (unit.kind = 'bond' AND EXISTS (
            SELECT FROM (SELECT * FROM assets_link WHERE circuit_id IN (NEW.circuit_id, other.circuit_id) OFFSET 0) link
            WHERE NOT link.retired AND (link.circuit_id, link.neighbour_id)
                IN ((NEW.circuit_id, other.circuit_id), (other.circuit_id, NEW.circuit_id))))
    LIMIT 1;
    IF FOUND THEN
        RAISE EXCEPTION 'The % is in % for part of this period. Only neighbouring circuits can share a unit, and only a bond.',
            trim(unit.kind || ' ' || unit.serial), elsewhere USING ERRCODE = 'restrict_violation';
    END IF;
    RETURN NULL;
END $$;

CREATE OR REPLACE TRIGGER railcase_placement_insert AFTER INSERT ON assets_installation
FOR EACH ROW WHEN (NOT NEW.retired) EXECUTE FUNCTION railcase_check_placement();

-- Shortening a period is always allowed, so that a shared bond can be removed after its link has gone.
CREATE OR REPLACE TRIGGER railcase_placement_update AFTER UPDATE ON assets_installation
FOR EACH ROW WHEN (NOT NEW.retired AND (
    OLD.retired OR (OLD.unit_id, OLD.circuit_id, OLD.slot) <> (NEW.unit_id, NEW.circuit_id, NEW.slot)
    OR NOT tstzrange(OLD.installed, OLD.removed) @> tstzrange(NEW.installed, NEW.removed)
)) EXECUTE FUNCTION railcase_check_placement();
