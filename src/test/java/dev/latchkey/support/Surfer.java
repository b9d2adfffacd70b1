package dev.latchkey.support;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpCookie;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/** A browser without scripts. It keeps cookies and follows redirects, but only on loopback: elsewhere it stops and shows where it was sent. */
public final class Surfer {
    private Http http = Http.to("");
    private final Map<String, HttpCookie> cookies = new ConcurrentHashMap<>();
    private UnaryOperator<String> proxy = UnaryOperator.identity();

    /** One state of one tab. The answer is null once the browser has been sent to a site that does not exist. */
    public record Tab(Surfer surfer, String url, Answer answer) {
        public String heading() {
            assertThat(answer).as("a page, but was sent to %s", url).isNotNull();
            return Pages.heading(answer);
        }

        public String text() {
            return answer.html().text();
        }

        public Tab expect(String heading) {
            assertThat(heading())
                    .as("%s: %s", url, answer.body().isEmpty() ? answer.status() : text())
                    .contains(heading);
            return this;
        }

        /** Presses the first button with these words, after typing into the fields of its form. */
        public Tab press(String label, Object... typed) {
            assertThat(answer).as("a page, but was sent to %s", url).isNotNull();
            Element button = answer.html().select("button").stream()
                    .filter(candidate -> (candidate.text() + candidate.attr("aria-label")).contains(label))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("no button " + label + " in " + text()));
            Element form = button.closest("form");
            Stream<Object> given = Stream.concat(
                            form.select("input:not([type=checkbox]), input[checked], textarea, select").stream(),
                            Stream.of(button))
                    .filter(input -> input.hasAttr("name"))
                    .flatMap(input -> Stream.of(
                            input.attr("name"),
                            input.nameIs("select")
                                    ? input.select("option[selected]").val()
                                    : input.val()));
            return surfer.post(
                    URI.create(url).resolve(form.attr("action")).toString(),
                    Stream.concat(given, Arrays.stream(typed)).toArray());
        }

        public Tab click(String label) {
            Element link = answer.html().select("a").stream()
                    .filter(candidate -> candidate.text().contains(label))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("no link " + label + " in " + text()));
            return surfer.open(URI.create(url).resolve(link.attr("href")).toString());
        }

        public Tab signIn(String identifier) {
            return expect("Sign in").press("Sign in", "identifier", identifier, "password", ServerTest.PASSWORD);
        }

        public Tab reload() {
            return surfer.open(url);
        }

        /** What a client at {@link RelyingParty#CALLBACK} receives, by the query or by a form that posts itself. */
        public Map<String, String> result() {
            if (answer == null) {
                return StandIn.parameters(URI.create(url).getRawQuery());
            }
            Element form = answer.html().selectFirst("form[data-enhance=submit]");
            assertThat(form).as("a result, but got: %s", text()).isNotNull();
            return form.select("[name]").stream().collect(Collectors.toMap(input -> input.attr("name"), Element::val));
        }
    }

    /** Another browser at the same network address. */
    public Surfer neighbour() {
        Surfer other = new Surfer();
        other.http = http;
        return other;
    }

    /** Another browser with the cookies that this one has now. */
    public Surfer copy() {
        Surfer other = new Surfer();
        other.cookies.putAll(cookies);
        return other;
    }

    /** Moves it to the network address of another client. */
    public Surfer at(Http neighbour) {
        http = http.with("X-Forwarded-For", neighbour.headers().get("X-Forwarded-For"));
        return this;
    }

    /** Sends what is meant for the public URL to the server behind it. */
    public Surfer through(String publicUrl, String server) {
        return through(url -> url.startsWith(publicUrl) ? server + url.substring(publicUrl.length()) : url);
    }

    public Surfer through(UnaryOperator<String> route) {
        proxy = route;
        return this;
    }

    public Tab open(String url) {
        return visit(url, to -> withCookies(url).get(to));
    }

    public Tab post(String url, Object... fields) {
        return visit(url, to -> withCookies(url).form(to, fields));
    }

    public HttpCookie cookie(String name) {
        return cookies.values().stream()
                .filter(cookie -> cookie.getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    public List<String> cookies() {
        return cookies.values().stream()
                .map(cookie -> cookie.getName() + "=" + cookie.getValue())
                .toList();
    }

    private Tab visit(String url, Function<String, Answer> request) {
        String target = proxy.apply(url).replaceFirst("#.*", "");
        if (!target.matches("http://(localhost|127\\.0\\.0\\.1):\\d{4,5}/.*")) {
            return new Tab(this, url, null);
        }
        Answer answer = request.apply(target);
        for (String header : answer.headers("Set-Cookie")) {
            HttpCookie cookie = HttpCookie.parse(header).get(0);
            cookies.compute(cookie.getName() + cookie.getPath(), (key, old) -> cookie.getMaxAge() == 0 ? null : cookie);
        }
        return answer.status() / 100 == 3
                ? open(URI.create(url).resolve(answer.header("Location")).toString())
                : new Tab(this, url, answer);
    }

    private Http withCookies(String url) {
        String path = URI.create(url).getPath();
        String header = cookies.values().stream()
                .filter(cookie -> cookie.getPath() == null
                        || cookie.getPath().equals("/")
                        || (path + "/").startsWith(cookie.getPath() + "/"))
                .map(cookie -> cookie.getName() + "=" + cookie.getValue())
                .collect(joining("; "));
        return (header.isEmpty() ? http : http.with("Cookie", header)).with("Accept", "text/html");
    }
}
