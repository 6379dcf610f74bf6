"""Brings a database to today's schema. A new one takes the same steps as an old one."""

from pathlib import Path

from sqlalchemy import inspect, text

from edt_engine.store.database import Database
from edt_engine.store.errors import StoreError

# Known without asking Alembic, whose import would slow every start.
NEWEST_FORMAT = "1"
MIGRATIONS = Path(__file__).with_name("migrations")


def stored_format(database: Database) -> str | None:
    with database.reading() as connection:
        if not inspect(connection).has_table("alembic_version"):
            return None
        version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
        return version


def upgrade(database: Database) -> None:
    found = stored_format(database)
    if found == NEWEST_FORMAT:
        return
    from alembic import command
    from alembic.config import Config
    from alembic.script import ScriptDirectory

    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    if found is not None and found not in known:
        raise StoreError(
            "this project has format {found}, from a newer EDT Workbench; this one reads up to "
            "format {newest}. Update the program to open it.",
            database.location,
            found=found,
            newest=NEWEST_FORMAT,
        )
    if found is not None:
        database.before_migration(found)
    try:
        with database.writing() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
    except StoreError:
        raise
    except Exception as error:
        raise StoreError(
            "the project could not be brought to format {newest}, and is unchanged ({error}).",
            database.location,
            newest=NEWEST_FORMAT,
            error=error,
        ) from error
