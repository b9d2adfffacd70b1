package dev.latchkey.support;

/** Runs a statement inside the server's own transaction, to stage a race or a failure at an exact point. */
public final class Trigger implements AutoCloseable {
    private final Database database;

    /** @param event as in "INSERT ON devices". It fires for the App's rows alone, and the statement may read NEW. */
    public Trigger(Database database, TestApp app, String event, String statement) {
        this.database = database;
        database.column("""
                CREATE FUNCTION staged() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN %s; RETURN NEW; END $$;
                CREATE TRIGGER staged BEFORE %s FOR EACH ROW WHEN (NEW.app_id = '%s') EXECUTE FUNCTION staged()""".formatted(statement, event, app.id()));
    }

    @Override
    public void close() {
        database.column("DROP FUNCTION staged CASCADE");
    }
}
