package dev.latchkey.provider.database;

import dev.latchkey.model.id.AppId;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.SearchText;
import dev.latchkey.model.text.SearchWords;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.user.Profile;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is stored so that a user can be found: a text that decides whether they match, and grams that find and rank them. */
final class UserSearchTerms {
    /** How many of {@link #ranksOf} stand for a whole name. */
    static final int WHOLE_NAME_RANKS = 2;

    private static final String NAME_AS_WRITTEN = "written";
    private static final String NAME = "name";
    private static final String WORD = "word";

    private final User user;
    private final String text;
    private final List<String> names = new ArrayList<>();

    /** The words of each name, and of each other way to spell it. */
    private final List<List<String>> spellings = new ArrayList<>();

    UserSearchTerms(User user) {
        this.user = user;
        Profile profile = user.profile();
        addName(profile.givenName(), profile.familyName());
        addName(profile.givenName(), profile.middleName(), profile.familyName());
        addName(profile.name());
        addName(profile.nickname());
        this.text = SearchTexts.of(wordsWith(user.email().value()));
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
        return text;
    }

    Integer[] grams() {
        return SearchGrams.toArray(allGrams());
    }

    /** For statements that write many rows, whose arrays travel as text. The index ignores a repeated gram. */
    String gramsLiteral() {
        return Arrays.toString(allGrams().toArray()).replace('[', '{').replace(']', '}');
    }

    private IntStream allGrams() {
        AppId app = user.appId();
        IntStream.Builder ranks = IntStream.builder();
        names.forEach(name -> ranks.add(SearchGrams.ofWhole(app, NAME_AS_WRITTEN, SearchWords.asWritten(name))));
        spellings.forEach(words -> ranks.add(SearchGrams.ofWhole(app, NAME, words)));
        wordsWith(user.email().localPart()).forEach(word -> ranks.add(SearchGrams.ofWhole(app, WORD, List.of(word))));
        return IntStream.concat(SearchGrams.ofText(app, text()), ranks.build());
    }

    private Set<String> wordsWith(String address) {
        Set<String> words = new LinkedHashSet<>(SearchWords.of(address));
        Username username = user.details().username();
        if (username != null) {
            words.addAll(SearchWords.of(username.value()));
        }
        spellings.forEach(words::addAll);
        return words;
    }

    private void addName(@Nullable Name... parts) {
        StringJoiner joined = new StringJoiner(" ");
        for (Name part : parts) {
            if (part != null) {
                joined.add(part.value());
            }
        }
        String name = joined.toString();
        if (!name.isEmpty() && !names.contains(name)) {
            names.add(name);
            spellings.add(SearchWords.of(name));
            if (!TypedText.isPlain(name)) {
                spellings.add(SearchWords.withDigraphs(name));
            }
        }
    }
}
