package dev.latchkey.provider.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.text.TypedText;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the literals of a dump stand for. Nothing is computed. */
final class SqlValues {
    private static final Pattern NUMBER = Pattern.compile("(?i)[+-]?[0-9]+(\\.[0-9]+)?(e[+-]?[0-9]+)?|true|false");
    private static final Pattern HEX = Pattern.compile("(?i)(?:0x|x')((?:\\p{XDigit}{2})++)");
    /** What may stand before a string without changing it: a character set, a type, or the mark of MySQL's bits. */
    private static final Pattern INTRODUCER = Pattern.compile("(?i)_\\w+|[nb]|date|timestamp|timestamptz");

    private static final Pattern COPY_ESCAPE = Pattern.compile("\\\\(.)");

    private static final Pattern UNISTR_ESCAPE = Pattern.compile("\\\\(?:\\\\|u?(\\p{XDigit}{4}))");
    /** What follows the text in the replace() with which SQLite writes a line break. */
    private static final Pattern LINE_BREAK = Pattern.compile("(?i),([^,]++),char\\((10|13)\\)\\)");

    private static final int LINE_BREAK_TOKENS = 8;
    /** Those of one replace() for each of the two kinds of line break. */
    private static final int MAX_CALL_TOKENS = 21;

    private SqlValues() {}

    /** Missing for an expression. */
    static JsonNode of(List<SqlTokens.Token> value) {
        List<SqlTokens.Token> uncast =
                value.stream().takeWhile(token -> !token.is(":")).toList();
        if (uncast.isEmpty() || value.stream().anyMatch(token -> token.is("|"))) {
            return MissingNode.getInstance();
        }
        if (value.size() > 3 && value.get(1).is("(")) {
            return value.size() > MAX_CALL_TOKENS ? MissingNode.getInstance() : call(value);
        }
        if (uncast.get(0).is("array") && uncast.get(uncast.size() - 1).is("]")) {
            return array(uncast.subList(1, uncast.size()));
        }
        SqlTokens.Token last = uncast.get(uncast.size() - 1);
        String before = uncast.stream()
                .limit(uncast.size() - 1L)
                .map(SqlTokens.Token::text)
                .collect(joining());
        if (last.kind() == SqlTokens.Kind.STRING && !before.equalsIgnoreCase("x")) {
            return before.isEmpty() || INTRODUCER.matcher(before).matches()
                    ? text(last.text())
                    : MissingNode.getInstance();
        }
        return bare(before + (last.kind() == SqlTokens.Kind.STRING ? "'" : "") + last.text());
    }

    /** A value in the text format of PostgreSQL's COPY. */
    static JsonNode ofCopy(String cell) {
        return cell.equals("\\N")
                ? NullNode.getInstance()
                : text(COPY_ESCAPE
                        .matcher(cell)
                        .replaceAll(found -> Matcher.quoteReplacement(
                                String.valueOf(SqlTokens.escaped(found.group(1).charAt(0))))));
    }

    /** SQLite's .dump writes a text that has a line break as a call of replace() or, since 3.50, of unistr(). */
    private static JsonNode call(List<SqlTokens.Token> call) {
        if (call.get(0).is("unistr") && call.size() == 4 && call.get(2).kind() == SqlTokens.Kind.STRING) {
            return text(UNISTR_ESCAPE
                    .matcher(call.get(2).text())
                    .replaceAll(found -> Matcher.quoteReplacement(
                            found.group(1) == null
                                    ? "\\"
                                    : Character.toString(HexFormat.fromHexDigits(found.group(1))))));
        }
        int end = Math.max(2, call.size() - LINE_BREAK_TOKENS);
        JsonNode inner = of(call.subList(2, end));
        Matcher lineBreak = LINE_BREAK.matcher(
                call.stream().skip(end).map(SqlTokens.Token::text).collect(joining()));
        return call.get(0).is("replace") && inner.isTextual() && lineBreak.matches()
                ? text(inner.asText()
                        .replace(lineBreak.group(1), Character.toString(Integer.parseInt(lineBreak.group(2)))))
                : MissingNode.getInstance();
    }

    private static JsonNode array(List<SqlTokens.Token> tokens) {
        ArrayNode items = Json.MAPPER.createArrayNode();
        tokens.stream()
                .filter(token -> !token.is("[") && !token.is("]") && !token.is(","))
                .forEach(token -> items.add(of(List.of(token))));
        return items.valueStream().anyMatch(JsonNode::isMissingNode) ? MissingNode.getInstance() : items;
    }

    private static JsonNode bare(String literal) {
        Matcher hex = HEX.matcher(literal);
        if (hex.matches()) {
            byte[] bytes = HexFormat.of().parseHex(hex.group(1));
            String decoded = new String(bytes, UTF_8);
            return text(bytes.length == 1 || TypedText.isPlain(decoded) ? decoded : hex.group(1));
        }
        if (literal.equalsIgnoreCase("null")) {
            return NullNode.getInstance();
        }
        return NUMBER.matcher(literal).matches() ? text(literal) : MissingNode.getInstance();
    }

    /** MySQL writes a column of one bit as that byte. */
    private static JsonNode text(String text) {
        return TextNode.valueOf(text.equals("\0") ? "0" : text.equals("\1") ? "1" : text);
    }
}
