package dev.latchkey.controller.html;

import dev.latchkey.model.error.FieldError;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.text.Texts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one hosted page says and asks. All of it is plain text, which the template escapes. */
public final class Screen {
    private final String title;
    private final @Nullable String intro;
    private final List<String> bullets = new ArrayList<>();
    private final List<Form> forms = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final List<Link> choices = new ArrayList<>();
    private final List<String> secrets = new ArrayList<>();
    private @Nullable QrCode qrCode;
    private @Nullable String quote;
    private @Nullable String notice;
    private @Nullable String footnote;
    private @Nullable String onceSignedIn;
    private @Nullable Refusal refusal;

    private Screen(String title, @Nullable String intro) {
        this.title = title;
        this.intro = intro;
    }

    /** With the texts page.{name}.title and page.{name}.intro. */
    public static Screen of(String name, Object... arguments) {
        return new Screen(
                Texts.of("page." + name + ".title", arguments), Texts.of("page." + name + ".intro", arguments));
    }

    public static Screen error(Refusal refusal) {
        return new Screen(Texts.of("page.error.title"), null).failed(refusal).footnote(Texts.of("page.error.footnote"));
    }

    public Screen form(Form form) {
        forms.add(form);
        return this;
    }

    public Screen link(Link link) {
        links.add(link);
        return this;
    }

    /** A link that looks like a button, above the forms. */
    public Screen choice(Link link) {
        choices.add(link);
        return this;
    }

    /** Something to copy down. */
    public Screen secret(String text) {
        secrets.add(text);
        return this;
    }

    public Screen qrCode(String text) {
        qrCode = QrCode.of(text);
        return this;
    }

    /** Someone else's words, with their line breaks. */
    public Screen quote(String text) {
        quote = text;
        return this;
    }

    public List<Link> choices() {
        return choices;
    }

    public List<String> secrets() {
        return secrets;
    }

    public @Nullable QrCode qrCode() {
        return qrCode;
    }

    public @Nullable String quote() {
        return quote;
    }

    public Screen bullet(String text) {
        bullets.add(text);
        return this;
    }

    /** With the text notice.{name}. A name that has none is passed over, since it may come from a URL. */
    public Screen notice(String name) {
        notice = Texts.find("notice." + name).orElse(null);
        return this;
    }

    public Screen warning(String sentence) {
        notice = notice == null ? sentence : notice + " " + sentence;
        return this;
    }

    public Screen footnote(String text) {
        footnote = text;
        return this;
    }

    /** Where scripts run, the page leaves for this address when another tab signs in. */
    public Screen onceSignedIn(String url) {
        onceSignedIn = url;
        return this;
    }

    public @Nullable String onceSignedIn() {
        return onceSignedIn;
    }

    public Screen failed(@Nullable Refusal cause) {
        refusal = cause;
        return this;
    }

    int status() {
        // A 401 would need an HTTP authentication challenge, which a form is not.
        return refusal == null
                ? 200
                : refusal.problem().status() == 401 ? 400 : refusal.problem().status();
    }

    @Nullable Duration retryAfter() {
        return refusal == null ? null : refusal.retryAfter();
    }

    public String title() {
        return title;
    }

    public @Nullable String intro() {
        return intro;
    }

    public @Nullable String notice() {
        return notice;
    }

    public @Nullable String footnote() {
        return footnote;
    }

    public List<String> bullets() {
        return bullets;
    }

    public List<Form> forms() {
        return forms;
    }

    public List<Link> links() {
        return links;
    }

    /** The fault that belongs beside this field, if any. */
    public @Nullable String errorAt(Field field) {
        if (refusal == null) {
            return null;
        }
        List<String> faults = refusal.errors().stream()
                .filter(error -> error.field().equals(field.name()))
                .map(FieldError::message)
                .toList();
        if (!faults.isEmpty()) {
            return field.label() + " " + String.join(", ", faults) + ".";
        }
        return refusal.errors().isEmpty()
                ? Texts.find("problem." + refusal.problem().wireName() + "." + field.name())
                        .orElse(null)
                : null;
    }

    /** A fault that belongs to no field, in the pages' own words where they have some. */
    public @Nullable String alert() {
        if (refusal == null
                || fields().anyMatch(field -> errorAt(field) != null)
                || (forms.isEmpty() && intro != null)) {
            return null;
        }
        Duration wait = refusal.retryAfter();
        if (refusal.problem() == Problem.RATE_LIMITED && wait != null) {
            return Texts.of("problem.rate_limited", wait.toMinutes() + 1);
        }
        return refusal.detail();
    }

    public boolean hasFocus(Field field) {
        return Stream.concat(
                        fields().filter(faulty -> errorAt(faulty) != null),
                        fields().filter(open -> open.required() && open.value().isEmpty()))
                .findFirst()
                .filter(field::equals)
                .isPresent();
    }

    private Stream<Field> fields() {
        return forms.stream().flatMap(form -> form.fields().stream());
    }
}
