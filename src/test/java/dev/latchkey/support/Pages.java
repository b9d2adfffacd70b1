package dev.latchkey.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;

/** Fills in pages as a browser without scripts would. */
public final class Pages {
    private Pages() {}

    public static Answer submit(Http http, Answer page, Object... typed) {
        Element form = page.html().selectFirst("form");
        assertThat(form).as(page.body()).isNotNull();
        Stream<Object> given =
                form.select("input").stream().flatMap(input -> Stream.of(input.attr("name"), input.val()));
        return http.form(
                URI.create(http.base()).resolve(form.attr("action")).toString(),
                Stream.concat(given, Arrays.stream(typed)).toArray());
    }

    public static Answer follow(Http http, String link, Object... typed) {
        return submit(http, http.get(link).expect(200), typed);
    }

    public static String heading(Answer page) {
        return page.html().select("h1").text();
    }
}
