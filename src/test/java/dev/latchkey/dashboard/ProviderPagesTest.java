package dev.latchkey.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ProviderPagesTest extends ServerTest {
    private static String pageOf(TestApp app) {
        return TestServer.url + "/dashboard/apps/" + app.id() + "/providers/corp";
    }

    @Test
    void aProvidersQuirksAreSetKeptAndLeftToDiscoveryAgain() {
        TestApp app = newApp();
        Surfer owner = Crawl.signIn(app.tenant());
        Supplier<Stream<String>> saved = () -> Stream.of("token_endpoint_auth_method", "pkce", "nonce")
                .map(app.manage().get("/providers/corp").expect(200)::text);

        owner.open(pageOf(app))
                .press(
                        "Save",
                        "issuer",
                        "https://sso.example",
                        "client_id",
                        "id",
                        "client_secret",
                        "secret",
                        "token_endpoint_auth_method",
                        "client_secret_post",
                        "pkce",
                        "off",
                        "nonce",
                        "optional");
        assertThat(saved.get()).containsExactly("client_secret_post", "off", "optional");

        owner.open(pageOf(app)).press("Save", "pkce", "");
        assertThat(saved.get()).containsExactly("client_secret_post", null, "optional");
    }

    @FullTier
    @Test
    void thePagePassesAxe() {
        TestApp app = newApp();
        try (Chromium browser = new Chromium()) {
            browser.open(pageOf(app))
                    .signIn(app.tenant().owner().email())
                    .expect("PKCE")
                    .audit("dashboard-provider");
        }
    }
}
