package dev.latchkey.limits;

import static dev.latchkey.limits.Senders.VISITOR;
import static dev.latchkey.limits.Senders.addressOf;
import static dev.latchkey.limits.Senders.backendOf;
import static dev.latchkey.limits.Senders.issuer;
import static dev.latchkey.limits.Senders.newAddress;
import static dev.latchkey.limits.Senders.passwordGrant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.Answer;
import dev.latchkey.support.Device;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class VisitorAddressTest extends ServerTest {
    private static final String CLIENT = "Latchkey-Client-Authorization";
    private static final String CLAIMED = "203.0.113.7";

    private TestApp app;
    private Http backend;

    @BeforeEach
    void createBackend() {
        app = newApp();
        backend = backendOf(app);
    }

    /** The address of the session that a sign-in by this sender starts. */
    private String sessionAddress(Http sender) {
        Device user =
                issuer(sender.with(VISITOR, CLAIMED)).signIn(app.createUser().text("email"));
        return app.manage().get("/users/" + user.userId() + "/sessions").text("data.0.ip_address");
    }

    @Test
    void aBackendIsBelievedHoweverItAuthenticates() {
        String token = app.machineToken().text("access_token");
        assertThat(List.of(
                        backend,
                        app.http().bearer(token),
                        app.http().with(CLIENT, "Bearer " + token),
                        app.http().with(CLIENT, backend.headers().get("Authorization"))))
                .allSatisfy(sender -> assertThat(sessionAddress(sender)).isEqualTo(CLAIMED));
    }

    @Test
    void sessionsEventsAndNoticesHaveTheVisitorsAddress() {
        Device user = app.signUp();
        passwordGrant(backend.with(VISITOR, " 2001:DB8::1 "), user.email(), PASSWORD)
                .expect(200);
        assertThat(user.me().get("/sessions").each("ip_address")).contains("2001:db8::1");
        assertThat(mailbox().next(user.email(), "2001:db8::1").subject()).startsWith("New sign-in");

        user.me()
                .with(CLIENT, backend.headers().get("Authorization"))
                .with(VISITOR, CLAIMED)
                .patch("", "given_name", "Ada")
                .expect(200);
        assertThat(app.manage().get("/events?type=user.updated").each("ip_address"))
                .contains(CLAIMED);
    }

    @Test
    void nobodyElseIsBelieved() {
        app.manage().post("/resources", "uri", "https://api.example").expect(201);
        String forAnApi = backend.form(
                        "/oauth2/token", "grant_type", "client_credentials", "resource", "https://api.example")
                .expect(200)
                .text("access_token");
        TestApp other = app.tenant().createApp();
        assertThat(List.of(
                        app.http(),
                        app.http().basic(app.clientId(), "wrong"),
                        app.http().basic("a site's user", "%"),
                        app.http().basic(other.clientId(), other.clientSecret()),
                        app.http().bearer(other.machineToken().text("access_token")),
                        app.http().bearer(app.signUp().accessToken()),
                        app.http().bearer(forAnApi),
                        backendOf(app, "client_name", "Partner", "grant_types", List.of("client_credentials"))))
                .allSatisfy(sender -> assertThat(sessionAddress(sender)).isEqualTo(addressOf(app.http())));

        Answer credential = app.tenant().createCredential(List.of("apps:read"), null);
        Http platform =
                app.tenant().platform().http().basic(credential.text("client_id"), credential.text("client_secret"));
        Device owner = issuer(platform.with(VISITOR, CLAIMED))
                .signIn(app.tenant().owner().email());
        assertThat(owner.me().get("/sessions").each("ip_address")).doesNotContain(CLAIMED);
    }

    @Test
    void aBackendIsToldWhatIsWrongWithItsHeaders() {
        for (String malformed : List.of("unknown", "192.0.2.1, 192.0.2.2", "192.0.2.1:4711", "192.0.2.0/24")) {
            issuer(backend.with(VISITOR, malformed))
                    .trySignIn(newEmail(), PASSWORD)
                    .expectInvalid(VISITOR, "one IP address");
            assertThat(passwordGrant(backend.with(VISITOR, malformed), newEmail(), PASSWORD)
                            .expectOAuthError(400, "invalid_request")
                            .body())
                    .contains(VISITOR);
            issuer(app.http().with(VISITOR, malformed))
                    .trySignIn(newEmail(), PASSWORD)
                    .expectProblem(401, "invalid_credentials");
        }
        assertThat(issuer(app.http().with(CLIENT, "Bearer wrong"))
                        .trySignIn(newEmail(), PASSWORD)
                        .expectProblem(401, "invalid_token")
                        .body())
                .contains(CLIENT);
    }

    @Test
    void claimingAddressesGivesNoMoreGuessesAtOneUser() {
        String email = app.createUser().text("email");
        assertThat(IntStream.range(0, 12)
                        .map(i -> passwordGrant(backend.with(VISITOR, newAddress()), email, "guess " + i)
                                .status()))
                .containsOnly(400, 429)
                .filteredOn(status -> status == 400)
                .hasSize(10);
    }
}
