"""The application's database role. It changes records; only the owner's triggers write their history."""

from django.db import connection, transaction
from psycopg import sql

from records.errors import Refused
from records.history.acts import advisory_lock
from records.models import Change, Lapse, Revision, Seal

EMBEDDED_ROLE = "railcase_app"
READ_ONLY = [*(model._meta.db_table for model in (Change, Lapse, Revision, Seal)), "django_migrations"]
_TABLE_OWNER = "(SELECT relowner FROM pg_class WHERE oid = to_regclass('django_migrations'))"


def is_owner() -> bool:
    """Whether this connection's role may alter the tables, or make them where there are none."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT coalesce(pg_has_role({_TABLE_OWNER}, 'USAGE'),
            has_schema_privilege(current_schema(), 'CREATE'))"""
        )
        return bool(cursor.fetchone()[0])


def application_roles() -> list[str]:
    """The roles that were given their rights by `restrict`."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT pg_get_userbyid(grantee) FROM pg_class, aclexplode(relacl)
            WHERE oid = 'records_job'::regclass AND privilege_type = 'INSERT'
            AND grantee NOT IN (relowner, 0)"""
        )
        return [name for (name,) in cursor.fetchall()]


def restrict(role: str) -> None:
    """Give the role what the web servers and workers need, and take away the rest."""
    with transaction.atomic(), connection.cursor() as cursor:
        if not is_owner():
            raise Refused("Only the role that owns the database can grant rights in it.")
        cursor.execute(
            f"""SELECT pg_has_role(r.oid, {_TABLE_OWNER}, 'MEMBER') OR pg_has_role(r.oid, datdba, 'MEMBER')
            OR pg_has_role(r.oid, 'pg_write_all_data', 'MEMBER') OR rolcreaterole, datname, current_schema()
            FROM pg_roles r, pg_database WHERE rolname = %s AND datname = current_database()""",
            [role],
        )
        if not cursor.rowcount:
            raise Refused(f"The database has no role “{role}”. Create it first: CREATE ROLE … LOGIN.")
        mighty, database, schema = cursor.fetchone()
        if mighty:
            raise Refused(
                f"The role “{role}” could alter history whatever it is granted: it is, or can become, "
                "an owner, a superuser or a writer of all data. Use a plain role."
            )
        cursor.execute("SELECT nspname FROM pg_namespace WHERE nspname IN (current_schema(), 'pgmq')")
        schemas = sql.SQL(", ").join(sql.Identifier(name) for (name,) in cursor.fetchall())
        statements = sql.SQL(
            """REVOKE CREATE ON SCHEMA {schemas} FROM PUBLIC, {role};
            REVOKE ALL ON ALL TABLES IN SCHEMA {schemas} FROM PUBLIC, {role};
            GRANT CONNECT, TEMPORARY ON DATABASE {database} TO {role};
            GRANT USAGE ON SCHEMA {schemas} TO {role};
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schemas} TO {role};
            GRANT SELECT, USAGE ON ALL SEQUENCES IN SCHEMA {schemas} TO {role};
            REVOKE INSERT, UPDATE, DELETE ON {read_only} FROM {role}"""
        ).format(
            role=sql.Identifier(role),
            database=sql.Identifier(database),
            schemas=schemas,
            read_only=sql.SQL(", ").join(sql.Identifier(schema, table) for table in READ_ONLY),
        )
        cursor.execute(statements.as_string(connection.connection))


def embedded_role() -> str:
    """The embedded database's own application role, made on first use."""
    if EMBEDDED_ROLE not in application_roles():
        with transaction.atomic(), connection.cursor() as cursor:
            advisory_lock("roles")
            cursor.execute("SELECT FROM pg_roles WHERE rolname = %s", [EMBEDDED_ROLE])
            if not cursor.rowcount:
                cursor.execute(f"CREATE ROLE {EMBEDDED_ROLE} LOGIN")
            restrict(EMBEDDED_ROLE)
    return EMBEDDED_ROLE
