package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Http;
import dev.latchkey.support.Mailbox;
import dev.latchkey.support.RawHttp;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Server;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProxyIT {
    private static final String PUBLIC = "https://auth.example.com:8443/id";

    @Test
    void everyUrlAndCookieFollowsThePublicUrlThoughTheProxySendsNoHeaders(@TempDir Path folder) throws Exception {
        try (Mailbox mailbox = new Mailbox();
                Server server = new Server(folder, "SMTP_URL", mailbox.url(), "PUBLIC_URL", PUBLIC).start()) {
            TestApp app =
                    Tenant.signUp(server.url(), mailbox).createApp("redirect_uris", List.of(RelyingParty.CALLBACK));
            String issuer = PUBLIC + "/apps/" + app.id();
            JsonNode discovery =
                    app.http().get("/.well-known/openid-configuration").json();
            assertThat(discovery.valueStream().filter(JsonNode::isTextual).map(JsonNode::asText))
                    .hasSizeGreaterThan(6)
                    .allMatch(url -> url.startsWith(issuer));
            for (String suffix : List.of("oauth-authorization-server", "openid-configuration")) {
                assertThat(Http.to(server.url())
                                .get("/.well-known/" + suffix + "/id/apps/" + app.id())
                                .expect(200)
                                .json())
                        .isEqualTo(discovery);
            }
            assertThat(RawHttp.get(server.url() + "/health/live?{%}").status()).isEqualTo(200);
            assertThat(RawHttp.get(server.url() + "/?" + "a".repeat(33_000)).body())
                    .contains("uri_too_long");
            assertThat(Http.to(server.url())
                            .get("/openapi.json")
                            .json()
                            .at("/servers/0/url")
                            .asText())
                    .isEqualTo(PUBLIC);

            Surfer browser = new Surfer().through(PUBLIC, server.url());
            String email = app.createUser().text("email");
            Surfer.Tab page = browser.open(issuer + "/oauth2/authorize?"
                    + Http.query(
                            "response_type",
                            "code",
                            "client_id",
                            app.clientId(),
                            "redirect_uri",
                            RelyingParty.CALLBACK));
            assertThat(page.url()).startsWith(issuer + "/sign-in");
            assertThat(page.answer().html().select("link[rel=stylesheet]").attr("href"))
                    .startsWith("/id/assets/");
            assertThat(page.signIn(email).result()).containsEntry("iss", issuer).containsKey("code");
            assertThat(Stream.of("latchkey_session", "latchkey_device").map(browser::cookie))
                    .allMatch(cookie -> cookie.getSecure() && cookie.getPath().equals("/id/apps/" + app.id()));
            assertThat(app.forgot(email).link()).startsWith(issuer);
            assertThat(app.api()
                            .with("Latchkey-Refresh-Token", "cookie")
                            .post("/sign-in", "identifier", email, "password", ServerTest.PASSWORD)
                            .header("Set-Cookie"))
                    .contains("Secure");
        }
    }
}
