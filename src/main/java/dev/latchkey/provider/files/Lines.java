package dev.latchkey.provider.files;

import dev.latchkey.model.text.TypedText;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lines of a bounded length, which can be put back. */
final class Lines {
    static final int MAX_LENGTH = 256 * 1024;

    private final Reader text;
    private final char[] block = new char[8192];
    private final Deque<Line> returned = new ArrayDeque<>();
    private int at;
    private int end;
    private long number;
    private boolean afterReturn;

    Lines(Reader text) {
        this.text = text;
    }

    /** The text of one that is too long is cut off. */
    record Line(long number, String text) {
        boolean isTooLong() {
            return text.length() > MAX_LENGTH;
        }
    }

    @Nullable Line next() throws IOException {
        if (!returned.isEmpty()) {
            return returned.pop();
        }
        StringBuilder line = new StringBuilder();
        while (at < end || fill()) {
            char next = block[at++];
            boolean secondHalf = afterReturn && next == '\n';
            afterReturn = next == '\r';
            if (secondHalf) {
                continue;
            }
            if (next == '\r' || next == '\n') {
                return new Line(++number, line.toString());
            }
            // Ctrl-Z is the end-of-file mark that some Windows tools append.
            if (line.length() <= MAX_LENGTH && next != '\u001A') {
                line.append(next);
            }
        }
        return line.isEmpty() ? null : new Line(++number, line.toString());
    }

    /** The next lines that are not blank, which stay to be read. */
    List<Line> peek(int count) throws IOException {
        List<Line> seen = new ArrayList<>();
        while (seen.size() < count) {
            Line line = next();
            if (line == null) {
                break;
            }
            if (!TypedText.trim(line.text()).isEmpty()) {
                seen.add(line);
            }
        }
        putBack(seen);
        return seen;
    }

    void putBack(List<Line> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            returned.push(lines.get(i));
        }
    }

    private boolean fill() throws IOException {
        at = 0;
        end = text.read(block);
        return end > 0;
    }
}
