package dev.latchkey.provider.database;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.text.SearchWords;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is stored so that a user can be found: a text that decides whether they match, and grams that find and rank them. */
final class UserSearchTerms {
    /** How many of {@link #ranksOf} stand for a whole name. */
    static final int WHOLE_NAME_RANKS = 2;

    private static final String NAME_AS_WRITTEN = "written";
    private static final String NAME = "name";
    private static final String WORD = "word";

    private final AppId app;
    private final Set<String> words = new LinkedHashSet<>();
    private final Set<Integer> rankGrams = new HashSet<>();

    UserSearchTerms(User user) {
        app = user.appId();
        words.addAll(SearchWords.of(user.email().value()));
        SearchWords.of(user.email().localPart()).forEach(this::addWordGram);
        Username username = user.details().username();
        if (username != null) {
            addWords(SearchWords.of(username.value()));
        }
        Profile profile = user.profile();
        Stream.of(
                        joined(profile.givenName(), profile.familyName()),
                        joined(profile.givenName(), profile.middleName(), profile.familyName()),
                        joined(profile.name()),
                        joined(profile.nickname()))
                .filter(name -> !name.isEmpty())
                .distinct()
                .forEach(this::addName);
    }

    /** The grams that mark a close match, from the closest: the name as it is written, without accents, and whole words. */
    static List<Integer[]> ranksOf(AppId app, SearchText query) {
        return List.of(
                new Integer[] {SearchGrams.ofWhole(app, NAME_AS_WRITTEN, SearchWords.asWritten(query.value()))},
                new Integer[] {SearchGrams.ofWhole(app, NAME, query.words())},
                SearchGrams.toArray(
                        query.words().stream().mapToInt(word -> SearchGrams.ofWhole(app, WORD, List.of(word)))));
    }

    String text() {
        return SearchTexts.of(words);
    }

    Integer[] grams() {
        return SearchGrams.toArray(IntStream.concat(
                SearchGrams.ofText(app, text()), rankGrams.stream().mapToInt(gram -> gram)));
    }

    /** For statements that write many rows, whose arrays travel as text. */
    String gramsLiteral() {
        return Stream.of(grams()).map(String::valueOf).collect(joining(",", "{", "}"));
    }

    private void addName(String name) {
        rankGrams.add(SearchGrams.ofWhole(app, NAME_AS_WRITTEN, SearchWords.asWritten(name)));
        addSpelling(SearchWords.of(name));
        if (!TypedText.isPlain(name)) {
            addSpelling(SearchWords.withDigraphs(name));
        }
    }

    private void addSpelling(List<String> name) {
        rankGrams.add(SearchGrams.ofWhole(app, NAME, name));
        addWords(name);
    }

    private void addWords(List<String> whole) {
        words.addAll(whole);
        whole.forEach(this::addWordGram);
    }

    private void addWordGram(String word) {
        rankGrams.add(SearchGrams.ofWhole(app, WORD, List.of(word)));
    }

    private static String joined(@Nullable Name... parts) {
        return Stream.of(parts).filter(Objects::nonNull).map(Name::value).collect(joining(" "));
    }
}
