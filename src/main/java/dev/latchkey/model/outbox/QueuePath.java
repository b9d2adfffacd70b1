package dev.latchkey.model.outbox;

import dev.latchkey.model.text.TextValue;
import java.util.List;

/**
 * A queue of the outbox, written {@code kind/Account/class/App/endpoint/}, or the beginning of that for all queues below it.
 * In byte order, those lie together between the path and its {@link #end}.
 */
public record QueuePath(String value) implements TextValue {
    private static final List<Level> LEVELS = List.of(Level.values());

    public enum Level {
        KIND,
        ACCOUNT,
        CLASS,
        APP,
        ENDPOINT;

        public Level below() {
            return LEVELS.get(LEVELS.indexOf(this) + 1);
        }
    }

    public static QueuePath of(MessageKind kind) {
        return new QueuePath(kind.wireName() + "/");
    }

    public Level level() {
        return LEVELS.get((int) value.chars().filter(c -> c == '/').count() - 1);
    }

    public QueuePath upTo(Level level) {
        int length = 0;
        for (int i = 0; i <= LEVELS.indexOf(level); i++) {
            length = value.indexOf('/', length) + 1;
        }
        return new QueuePath(value.substring(0, length));
    }

    public String nameAt(Level level) {
        return value.split("/", -1)[LEVELS.indexOf(level)];
    }

    /** Of an Account's two classes, the one that sorts first. */
    public QueuePath urgent() {
        return new QueuePath(upTo(Level.ACCOUNT).value + "0/");
    }

    /** The first text after all that begin with this path. */
    public String end() {
        return value.substring(0, value.length() - 1) + (char) ('/' + 1);
    }
}
