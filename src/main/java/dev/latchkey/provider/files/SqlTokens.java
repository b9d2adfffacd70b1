package dev.latchkey.provider.files;

import dev.latchkey.model.transfer.UnusableFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words, literals and signs of a SQL script from PostgreSQL, MySQL or SQLite, without its comments. */
final class SqlTokens {
    private static final int END = -1;
    private static final int MAX_COLUMNS = 2000;

    /** With the form that pg_dump gives it for a name that needs quotes. */
    private static final Pattern CONNECT = Pattern.compile(
            "c(?:onnect)?\\s++(?:-reuse-previous=\\S++\\s++)?(?:\"dbname='(.*)'\"|\"(.*)\"|([^\\s;]++)).*");

    private final BufferedReader text;
    private final boolean backslashEscapes;
    private int ahead;
    private long line = 1;
    private @Nullable Token putBack;
    private String connected = "";
    private boolean hasBackslashBeforeQuote;
    private boolean hasBrokenString;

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

    record Bracketed(List<List<Token>> items, int length) {}

    /** In MySQL's strings a backslash escapes. In the standard's, it is a backslash. */
    SqlTokens(BufferedReader text, boolean backslashEscapes) throws IOException {
        this.text = text;
        this.backslashEscapes = backslashEscapes;
        this.ahead = text.read();
    }

    long line() {
        return line;
    }

    /** The database that psql was last told to connect to, or an empty name. */
    String connected() {
        return connected;
    }

    /** Whether strings that were read as the standard's have turned out to be MySQL's. */
    boolean needsBackslashEscapes() {
        return !backslashEscapes && hasBackslashBeforeQuote && hasBrokenString;
    }

    /** The first token that is none of these words. */
    Token skip(String words) throws IOException {
        Token token = next();
        while (token.kind() == Kind.WORD && token.text().matches("(?i)" + words)) {
            token = next();
        }
        return token;
    }

    /** Reads to the end of a statement, which in a script without semicolons is where the next one with rows begins. */
    void finish(Token from) throws IOException {
        int depth = 0;
        Token last = from;
        Token token = from;
        while (!token.endsStatement()) {
            if (depth == 0 && (token.is("insert") || token.is("replace") || token.is("create"))) {
                putBack = token;
                return;
            }
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            last = token;
            token = next();
        }
        if (token.kind() == Kind.END && (depth > 0 || last.is(",") || last.is("values"))) {
            throw cutOff();
        }
    }

    /** The items up to the bracket that closes one that has been read. Past the limit on a row, they are left empty. */
    Bracketed list() throws IOException {
        List<List<Token>> items = new ArrayList<>(List.of(new ArrayList<>()));
        int length = 0;
        int depth = 0;
        for (Token token = next(); depth > 0 || !token.is(")"); token = next()) {
            if (token.kind() == Kind.END) {
                throw cutOff();
            }
            depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
            if (depth == 0 && token.is(",") && items.size() < MAX_COLUMNS) {
                items.add(new ArrayList<>());
            } else if (length <= Lines.MAX_LENGTH) {
                items.get(items.size() - 1).add(token);
                length += token.text().length() + 1;
            }
        }
        return new Bracketed(items, length);
    }

    void putBack(Token token) {
        putBack = token;
    }

    static UnusableFile cutOff() {
        return new UnusableFile("The file ends in the middle of a statement. Dump it anew, and import it again.");
    }

    Token next() throws IOException {
        Token again = putBack;
        if (again != null) {
            putBack = null;
            return again;
        }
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
        if (first == '\\') {
            Matcher connect = CONNECT.matcher(NameBudget.capped(Objects.toString(restOfLine(), "")));
            connected = connect.matches() ? connect.replaceFirst("$1$2$3") : connected;
            return true;
        }
        if ((first == '-' && ahead == '-') || (first == '#' && backslashEscapes)) {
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
                hasBrokenString |= isInWord(ahead);
                return content.toString();
            }
            hasBackslashBeforeQuote |= next == '\\' && ahead == '\'' && !escapes;
            append(content, next == quote ? take() : next == '\\' && escapes && ahead != END ? escaped(take()) : next);
        }
        hasBrokenString = true;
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
