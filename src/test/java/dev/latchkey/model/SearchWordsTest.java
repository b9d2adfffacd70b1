package dev.latchkey.model;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.text.SearchWords;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SearchWordsTest {
    private static final String LETTERS = "abIzéÜßØłİıñçệёЙΣςά山田김さトｶガ' -,";

    @Test
    void theWordsDependNeitherOnTheUnicodeFormNorOnCaseAndAreTheirOwnWords() {
        Random random = new Random(12);
        for (int run = 0; run < 2000; run++) {
            String text = random.ints(random.nextInt(12), 0, LETTERS.length())
                    .mapToObj(at -> LETTERS.substring(at, at + 1))
                    .collect(joining());
            List<String> words = SearchWords.of(text);

            assertThat(words)
                    .as(text)
                    .noneMatch(word -> word.isEmpty() || word.contains(" "))
                    .isEqualTo(SearchWords.of(Normalizer.normalize(text, Normalizer.Form.NFD)))
                    .isEqualTo(SearchWords.of(text.toUpperCase(Locale.ROOT)))
                    .isEqualTo(SearchWords.of(String.join(" ", words)));
        }
    }
}
