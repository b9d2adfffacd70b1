package dev.latchkey.model.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cuts a text into the words that a search compares, so that the ways to write one name come out the same. They are
 * stored, so after a change here a migration must mark every search text as outdated.
 */
public final class SearchWords {
    private static final String PUNCTUATION = ",;<>()\"“”«»、・·";

    /** Accents, the optional vowel signs of Hebrew and Arabic, apostrophes, and invisible characters. Indic vowels are none of these. */
    private static final Pattern IGNORED = Pattern.compile(
            "[\\u0300-\\u036F\\u0591-\\u05BD\\u05BF-\\u05C7\\u0640\\u064B-\\u065F\\u0670\\uFE00-\\uFE0F'`‘’ʻʼ\\p{Cf}]");

    /** In these scripts a name has no spaces, and each character means something alone. */
    private static final Pattern UNSPACED = Pattern.compile("[\\p{IsHan}\\p{IsHangul}\\p{IsHiragana}\\p{IsKatakana}]");

    /** Letters that Unicode does not decompose, and the Persian forms of two Arabic ones. */
    private static final Map<Character, String> PLAIN_LETTERS =
            table("ß:ss æ:ae œ:oe þ:th ø:o ł:l đ:d ð:d ħ:h ı:i ŧ:t ŋ:n ə:e ی:ي ک:ك");

    /** How German and the Nordic languages write their letters in ASCII. */
    private static final Map<Character, String> DIGRAPHS = table("ä:ae ö:oe ü:ue ø:oe å:aa");

    private static final int KATAKANA_TO_HIRAGANA = 'ァ' - 'ぁ';

    private SearchWords() {}

    /** Without case or accents. */
    public static List<String> of(String text) {
        String folded = TypedText.fold(text);
        if (TypedText.isPlain(folded)) {
            return split(folded.replace("'", "").replace("`", ""));
        }
        String bare = IGNORED.matcher(Normalizer.normalize(folded, Normalizer.Form.NFD))
                .replaceAll("");
        String plain = replace(Normalizer.normalize(bare, Normalizer.Form.NFC), PLAIN_LETTERS);
        return split(UNSPACED.matcher(plain).replaceAll(match -> " " + hiragana(match.group()) + " "));
    }

    /** Without case, but with the accents. */
    public static List<String> asWritten(String text) {
        return split(TypedText.fold(text));
    }

    /** Mueller for Müller. */
    public static List<String> withDigraphs(String text) {
        return of(replace(TypedText.fold(text), DIGRAPHS));
    }

    /** By hand, since an import does this millions of times. The dot after an initial is dropped. */
    private static List<String> split(String text) {
        List<String> words = new ArrayList<>();
        int start = 0;
        int end = 0;
        for (int at = 0; at <= text.length(); at++) {
            if (at == text.length() || isSeparator(text.charAt(at))) {
                if (end > start) {
                    words.add(text.substring(start, end));
                }
                start = at + 1;
            } else if (text.charAt(at) != '.') {
                end = at + 1;
            }
        }
        return words;
    }

    private static boolean isSeparator(char character) {
        return !Character.isLetterOrDigit(character)
                && (Character.isSpaceChar(character)
                        || Character.getType(character) == Character.DASH_PUNCTUATION
                        || PUNCTUATION.indexOf(character) >= 0);
    }

    private static String hiragana(String character) {
        char first = character.charAt(0);
        return first >= 'ァ' && first <= 'ヶ' ? Character.toString(first - KATAKANA_TO_HIRAGANA) : character;
    }

    private static String replace(String text, Map<Character, String> letters) {
        StringBuilder replaced = new StringBuilder(text.length());
        for (int at = 0; at < text.length(); at++) {
            char letter = text.charAt(at);
            if (letter > '~' && letters.containsKey(letter)) {
                replaced.append(letters.get(letter));
            } else {
                replaced.append(letter);
            }
        }
        return replaced.toString();
    }

    private static Map<Character, String> table(String pairs) {
        return Stream.of(pairs.split(" "))
                .collect(Collectors.toUnmodifiableMap(pair -> pair.charAt(0), pair -> pair.substring(2)));
    }
}
