package dev.latchkey.authority;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Impersonations, tokens and downloads end with what they came from. */
@QuarkusTest
class TokenSourceTest extends ServerTest {
    private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

    private TestApp app;
    private Answer user;

    @BeforeEach
    void makeUser() {
        app = newApp();
        user = app.createUser();
    }

    private void expectImpersonationEnds(Http manager, Runnable endSource) {
        String path = "/apps/" + app.id() + "/users/" + user.text("id") + "/impersonate";
        Answer started = manager.post(path).expect(201);
        Device support = new Device(
                app, user.text("id"), user.text("email"), started.text("access_token"), started.text("refresh_token"));
        support.expectSignedIn();
        Surfer.Tab page =
                new Surfer().open(started.text("url")).press("Continue").expect("Your account");
        RelyingParty client = app.createClient();
        OIDCTokens tokens = client.exchange(page.surfer().open(client.authorizeUrl()));
        client.userInfo(tokens);
        String unusedLink = manager.post(path).expect(201).text("url");

        endSource.run();

        support.expectSignedOut();
        client.expectEnded(tokens);
        page.reload().expect("Sign in");
        assertThat(app.http().get(unusedLink).status()).isNotEqualTo(200);
    }

    @Test
    void anImpersonationEndsWithItsCredentials() {
        Answer credentials = app.tenant().createCredential(List.of("users:impersonate"), null);
        expectImpersonationEnds(
                app.tenant().apiAs(credentials),
                () -> app.tenant()
                        .api()
                        .delete("/credentials/" + credentials.text("id"))
                        .expect(204));
        assertThat(app.manage().get("/users/" + user.text("id") + "/sessions").each("id"))
                .isEmpty();
    }

    @Test
    void anImpersonationEndsWithTheOwnersSession() {
        expectImpersonationEnds(
                app.tenant().api(),
                () -> app.tenant()
                        .platform()
                        .api()
                        .post("/sign-out", "refresh_token", app.tenant().owner().refreshToken())
                        .expect(204));
    }

    @FullTier
    @Test
    void anImpersonationEndsWhenTheOwnerChangesTheirPasswordInThatSession() {
        expectImpersonationEnds(
                app.tenant().api(),
                () -> app.tenant()
                        .owner()
                        .me()
                        .post("/password", "current_password", PASSWORD, "password", OTHER_PASSWORD)
                        .expect(204));
    }

    @Test
    void anExchangedTokenEndsWithAnyThatItCameFromAndAMachinesWithItsGrantType() {
        RelyingParty client =
                app.createClient("grant_types", List.of("authorization_code", "client_credentials", EXCHANGE));
        UnaryOperator<String> exchange = token -> exchange(client, token);
        Function<String, String> active =
                token -> client.raw().form("/introspect", "token", token).text("active");
        String subject = client.signIn(user.text("email")).getAccessToken().getValue();
        String first = exchange.apply(subject);
        String second = exchange.apply(first);
        String machine = app.machineToken(client.id(), client.secret()).text("access_token");
        client.raw().form("/revoke", "token", exchange.apply(subject)).expect(200);
        assertThat(Stream.of(subject, first, second, machine).map(active)).containsOnly("true");

        client.raw().form("/revoke", "token", subject).expect(200);
        app.manage()
                .patch("/clients/" + client.id(), "grant_types", List.of("authorization_code", EXCHANGE))
                .expect(200);

        assertThat(Stream.of(first, second, machine).map(active)).containsOnly("false");
    }

    @Test
    void aRevocationHoldsAmongMoreThanAreCached() {
        RelyingParty client = app.createClient("grant_types", List.of("client_credentials"));
        String revoked = app.machineToken(client.id(), client.secret()).text("access_token");
        String kept = app.machineToken(client.id(), client.secret()).text("access_token");
        database()
                .column(
                        "INSERT INTO revoked_tokens SELECT ?, ?, '-' || n, now() + interval '1 hour' FROM generate_series(1, 2000) n",
                        app.id(),
                        client.id());

        client.raw().form("/revoke", "token", revoked).expect(200);

        assertThat(Stream.of(revoked, kept))
                .map(token -> client.raw().form("/introspect", "token", token).text("active"))
                .containsExactly("false", "true");
    }

    /** The export is larger than all buffers on its way, so the server waits for the reader. */
    @FullTier
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anExportBreaksOffWhenItsCredentialsAreDeletedOrItsOwnerShutsOthersOut(boolean byOwner) throws Exception {
        app.importText(
                IntStream.range(0, 2000).mapToObj(i -> "u" + i + "@example.com").collect(joining("\n", "email\n", "")));
        database()
                .column(
                        "UPDATE users SET public_metadata = json_build_object('a', repeat('x', 15000)) WHERE app_id = ?",
                        app.id());
        assertThat(database().count("users WHERE app_id = ?", app.id())).isGreaterThan(2000);
        Answer credentials = app.tenant().createCredential(List.of("users:export"), null);
        HttpRequest request = HttpRequest.newBuilder(URI.create(app.manage().base() + "/export"))
                .version(HttpClient.Version.HTTP_1_1)
                .header(
                        "Authorization",
                        "Bearer "
                                + (byOwner
                                        ? app.tenant().owner().accessToken()
                                        : app.tenant().tokenOf(credentials)))
                .build();

        try (InputStream export = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofInputStream())
                .body()) {
            (byOwner
                            ? app.tenant().owner().me().delete("/sessions")
                            : app.tenant().api().delete("/credentials/" + credentials.text("id")))
                    .expect(204);
            assertTimeoutPreemptively(
                    Duration.ofSeconds(30),
                    () -> assertThatIOException().isThrownBy(() -> export.transferTo(OutputStream.nullOutputStream())));
        }
        app.manage().delete("").expect(204);
    }

    @Test
    void aTokenEndsWithEachClientThatPassedItOn() {
        RelyingParty middle = app.createClient("grant_types", List.of(EXCHANGE));
        RelyingParty last = app.createClient("grant_types", List.of(EXCHANGE));
        String token =
                exchange(last, exchange(middle, app.signIn(user.text("email")).accessToken()));
        assertThat(last.raw().form("/introspect", "token", token).text("active"))
                .isEqualTo("true");

        app.manage().delete("/clients/" + middle.id()).expect(204);

        assertThat(last.raw().form("/introspect", "token", token).text("active"))
                .isEqualTo("false");
    }

    /** The owner's other client may be a thief's, with a copy of the cookie. */
    @FullTier
    @Test
    void anImpersonationEndsWhenTheOwnerSignsTheOthersOut() {
        expectImpersonationEnds(
                app.tenant().api(),
                () -> app.tenant().owner().me().delete("/sessions").expect(204));
    }

    private static String exchange(RelyingParty client, String token) {
        return client.raw()
                .form(
                        "/token",
                        "grant_type",
                        EXCHANGE,
                        "subject_token",
                        token,
                        "subject_token_type",
                        "urn:ietf:params:oauth:token-type:access_token")
                .expect(200)
                .text("access_token");
    }
}
