package dev.latchkey.support;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded random text for property tests, rich in what trips parsers. */
public final class Samples {
    private static final List<String> PIECES = List.of(
            "a",
            "Z",
            "I",
            "ı",
            "İ",
            "ß",
            "Σ",
            "ς",
            "é",
            "e\u0301",
            "Ａ",
            "ﬁ",
            "😀",
            "\uD800",
            "0",
            "9",
            "1",
            ".",
            "-",
            "_",
            "+",
            "@",
            "＠",
            " ",
            "\u00A0",
            "\u200B",
            "\n",
            "\0",
            "%",
            "%41",
            "/",
            "\\",
            ":",
            "#",
            "?",
            "=",
            "&",
            "[",
            "]",
            "\"",
            "<",
            "xn--",
            ".com",
            "@example.com",
            "https://",
            "10.0.0.",
            "::");

    private Samples() {}

    public static Stream<String> texts(long seed, int count) {
        Random random = new Random(seed);
        return Stream.generate(() -> random.ints(random.nextInt(7), 0, PIECES.size())
                        .mapToObj(PIECES::get)
                        .collect(joining()))
                .limit(count);
    }
}
