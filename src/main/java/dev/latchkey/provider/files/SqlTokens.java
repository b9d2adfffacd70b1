package dev.latchkey.provider.files;

import java.io.BufferedReader;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The words, literals and signs of a SQL script from PostgreSQL, MySQL or SQLite, without its comments. */
final class SqlTokens {
    private static final int END = -1;

    private final BufferedReader text;
    private final boolean backslashEscapes;
    private int ahead;
    private long line = 1;

    enum Kind {
        /** A keyword, a number, or a name without quotes. */
        WORD,
        QUOTED_NAME,
        STRING,
        SIGN,
        END
    }

    /** The text of one that is too long is cut off just past the limit on a row. */
    record Token(Kind kind, String text, long line) {
        boolean is(String wordOrSign) {
            return (kind == Kind.WORD || kind == Kind.SIGN) && text.equalsIgnoreCase(wordOrSign);
        }

        boolean endsStatement() {
            return kind == Kind.END || is(";");
        }
    }

    /** In MySQL's strings a backslash escapes. In the standard's, it is a backslash. */
    SqlTokens(BufferedReader text, boolean backslashEscapes) throws IOException {
        this.text = text;
        this.backslashEscapes = backslashEscapes;
        this.ahead = text.read();
    }

    long line() {
        return line;
    }

    Token next() throws IOException {
        while (ahead != END) {
            long start = line;
            char first = take();
            if (!Character.isWhitespace(first) && !skipsComment(first)) {
                return tokenFrom(first, start);
            }
        }
        return new Token(Kind.END, "", line);
    }

    /** Up to the next line break, and null at the end of the file. */
    @Nullable String restOfLine() throws IOException {
        if (ahead == END) {
            return null;
        }
        StringBuilder rest = new StringBuilder();
        for (char next = take(); next != '\n'; next = ahead == END ? '\n' : take()) {
            if (next != '\r') {
                append(rest, next);
            }
        }
        return rest.toString();
    }

    /** What a backslash makes of the letter after it. */
    static char escaped(char letter) {
        int known = "0bfnrtvZ".indexOf(letter);
        return known < 0 ? letter : "\0\b\f\n\r\t\13\32".charAt(known);
    }

    /** The commands of psql, which start with a backslash, count as comments. */
    private boolean skipsComment(char first) throws IOException {
        if (first == '\\' || (first == '-' && ahead == '-') || (first == '#' && backslashEscapes)) {
            restOfLine();
            return true;
        }
        if (first == '/' && ahead == '*') {
            take();
            until("*/");
            return true;
        }
        return false;
    }

    private Token tokenFrom(char first, long start) throws IOException {
        if (first == '\'' || (first == '"' && backslashEscapes)) {
            return new Token(Kind.STRING, quoted(first, backslashEscapes), start);
        }
        if (first == '"' || first == '`') {
            return new Token(Kind.QUOTED_NAME, quoted(first, false), start);
        }
        if (!isInWord(first) && first != '$') {
            return new Token(Kind.SIGN, String.valueOf(first), start);
        }
        StringBuilder letters = new StringBuilder().append(first);
        while (isInWord(ahead)) {
            append(letters, take());
        }
        return afterWord(letters.toString(), start);
    }

    /** A word may open a literal, as in E'…' and $body$…$body$. */
    private Token afterWord(String word, long start) throws IOException {
        if (word.startsWith("$") && ahead == '$' && !backslashEscapes) {
            return new Token(Kind.STRING, until(word + take()), start);
        }
        if (ahead == '\'' && word.equalsIgnoreCase("E")) {
            return new Token(Kind.STRING, quoted(take(), true), start);
        }
        return new Token(Kind.WORD, word, start);
    }

    private String quoted(char quote, boolean escapes) throws IOException {
        StringBuilder content = new StringBuilder();
        while (ahead != END) {
            char next = take();
            if (next == quote && ahead != quote) {
                break;
            }
            append(content, next == quote ? take() : next == '\\' && escapes && ahead != END ? escaped(take()) : next);
        }
        return content.toString();
    }

    private String until(String end) throws IOException {
        StringBuilder content = new StringBuilder();
        int matched = 0;
        while (ahead != END && matched < end.length()) {
            char next = take();
            append(content, next);
            matched = next == end.charAt(matched) ? matched + 1 : next == end.charAt(0) ? 1 : 0;
        }
        return content.length() > Lines.MAX_LENGTH
                ? content.toString()
                : content.substring(0, content.length() - matched);
    }

    private char take() throws IOException {
        char taken = (char) ahead;
        line += taken == '\n' ? 1 : 0;
        ahead = text.read();
        return taken;
    }

    private static void append(StringBuilder text, char next) {
        if (text.length() <= Lines.MAX_LENGTH) {
            text.append(next);
        }
    }

    private static boolean isInWord(int character) {
        return Character.isLetterOrDigit(character) || character == '_';
    }
}
