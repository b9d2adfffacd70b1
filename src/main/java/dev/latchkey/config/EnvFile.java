package dev.latchkey.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.latchkey.model.text.TypedText;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a file of NAME=value lines, however an editor or a shell saved it. */
public final class EnvFile {
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?:export\\s+)?([A-Za-z_][A-Za-z0-9_.]*)[\\s\\p{Z}]*=(.*)", Pattern.DOTALL);
    private static final Pattern QUOTED = Pattern.compile("(?:\"(.*?)\"|'(.*?)'|“(.*?)”)\\s*(?:#.*)?");
    private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#.*");
    private static final String UNDECODABLE = "\uFFFD";

    private EnvFile() {}

    /** A file that does not exist is empty. */
    public static Map<String, String> read(Path file) {
        try {
            return Files.exists(file) ? parse(Files.readAllBytes(file), file.toString()) : Map.of();
        } catch (IOException e) {
            throw new StartFailure("Cannot read " + file, e);
        }
    }

    static Map<String, String> parse(byte[] content, String fileName) {
        Map<String, String> values = new LinkedHashMap<>();
        List<String> lines = new String(content, charsetOf(content)).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            // Ctrl-Z is the end-of-file mark that some Windows tools append.
            String line = TypedText.trim(lines.get(i).replace("\u001A", ""));
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String where = "Line " + (i + 1) + " of " + fileName;
            Matcher assignment = ASSIGNMENT.matcher(line);
            if (!assignment.matches()) {
                throw new StartFailure(where + " is not of the form NAME=value.");
            }
            values.put(assignment.group(1).toUpperCase(Locale.ROOT), value(assignment.group(2), where));
        }
        return values;
    }

    private static String value(String written, String where) {
        String trimmed = TypedText.trim(written);
        Matcher quoted = QUOTED.matcher(trimmed);
        String value;
        if (quoted.matches()) {
            value = Stream.of(1, 2, 3)
                    .map(quoted::group)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow();
        } else if (trimmed.startsWith("\"") || trimmed.startsWith("'")) {
            throw new StartFailure(where + " has a quote that does not enclose the whole value.");
        } else {
            value = TypedText.trim(TRAILING_COMMENT.matcher(written).replaceFirst(""));
        }
        if (value.contains(UNDECODABLE)) {
            throw new StartFailure(where + " has a character that is not UTF-8, so save the file as UTF-8.");
        }
        return value;
    }

    /** Windows PowerShell writes UTF-16, which shows in a byte-order mark or in the zero half of the first letter. */
    private static Charset charsetOf(byte[] content) {
        if (content.length < 2) {
            return UTF_8;
        }
        if (content[0] == (byte) 0xFF || content[1] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return content[0] == (byte) 0xFE || content[0] == 0 ? StandardCharsets.UTF_16BE : UTF_8;
    }
}
