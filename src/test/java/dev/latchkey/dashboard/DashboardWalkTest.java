package dev.latchkey.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DashboardWalkTest extends ServerTest {
    @Test
    void noPageOpensToAnyoneElseOrTakesAForeignForm() {
        Crawl crawl = Crawl.of(newTenant());
        assertThat(crawl.pages().keySet().stream().map(Crawl::shape).distinct()).hasSizeGreaterThan(50);
        TestApp own = newApp();
        Surfer stranger = Crawl.signIn(own.tenant());
        String csrf = stranger.open(TestServer.url + "/dashboard/account")
                .answer()
                .html()
                .select("[name=csrf]")
                .val();
        Surfer endUser = new Surfer()
                .open(crawl.app().issuer() + "/sign-in")
                .signIn(crawl.user().email())
                .surfer();
        String events = crawl.app().manage().get("/events").body();
        crawl.pages().forEach((path, page) -> {
            String url = TestServer.url + path;
            endUser.open(url).expect("Sign in to Latchkey");
            if (page.answer().html().selectFirst("form[method=post]") != null) {
                crawl.owner().post(url, "csrf", csrf).answer().expect(403);
            }
            boolean namesId = path.matches(".*/(app|crd)_.*");
            Stream.of(
                            url,
                            url.replace(crawl.app().id(), own.id()),
                            url.replace(crawl.app().id(), "platform"))
                    .distinct()
                    .forEach(tried -> {
                        Answer seen = stranger.open(tried).answer();
                        assertThat(seen.body())
                                .as(tried)
                                .doesNotContain("x-evil", crawl.user().email());
                        if (namesId
                                && (!tried.contains(own.id())
                                        || tried.matches("[^?]*/app_\\w+/[^?]*([a-z]{3}_[a-z0-9]{24}|[\\w-]{43}).*"))) {
                            assertThat(List.of(
                                            seen.status(),
                                            stranger.post(tried, "csrf", csrf)
                                                    .answer()
                                                    .status()))
                                    .as(tried)
                                    .containsOnly(404);
                        }
                    });
        });
        assertThat(crawl.app().manage().get("/events").body()).isEqualTo(events);
    }

    @Test
    void markupShowsAsTextOnEveryPageAndInMail() {
        Crawl crawl = Crawl.of(newTenant());
        TestApp app = crawl.app();
        String email = newEmail();
        app.manage()
                .post("/organizations/" + crawl.ids().get("org") + "/invitations", "email", email)
                .expect(201);
        Mailbox.Letter letter = mailbox().next(email);
        Surfer.Tab account =
                new Surfer().open(app.issuer() + "/account").signIn(crawl.user().email());
        List<Document> documents = Stream.concat(
                        Stream.concat(
                                        crawl.pages().values().stream(),
                                        Stream.of(account, account.click("Open"), new Surfer().open(letter.link())))
                                .map(tab -> tab.answer().html()),
                        Stream.of(Jsoup.parse(letter.html())))
                .toList();
        assertThat(documents)
                .allSatisfy(document -> assertThat(document.select("x-evil"))
                        .as(document.title())
                        .isEmpty());
        assertThat(documents.stream().filter(document -> document.text().contains(Crawl.MARKUP)))
                .hasSizeGreaterThan(50);
    }

    @FullTier
    @Test
    void everyKindOfPagePassesAxe() {
        Crawl crawl = Crawl.of(newTenant());
        try (Chromium browser = new Chromium()) {
            browser.open(TestServer.url + "/dashboard")
                    .signIn(crawl.app().tenant().owner().email())
                    .expect("Create an App");
            // Pages that are made of the same parts in the same order differ only in their words.
            Set<Object> seen = new HashSet<>();
            crawl.pages().forEach((path, page) -> {
                if (seen.add(page.answer().html().select("main *").stream()
                        .map(part -> part.tagName() + part.className())
                        .collect(Collectors.toSet()))) {
                    browser.open(TestServer.url + path)
                            .audit(Crawl.shape(path).substring(1).replaceAll("\\W+", "-"));
                }
            });
        }
    }
}
