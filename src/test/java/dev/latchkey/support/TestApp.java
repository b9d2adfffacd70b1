package dev.latchkey.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An App that a test has made: its issuer, its first client and its part of the management API. */
public final class TestApp extends Issuer {
    private final Tenant tenant;
    private final Answer created;

    TestApp(Tenant tenant, Answer created) {
        super(Http.to(tenant.server() + "/apps/" + created.text("id")), tenant.mailbox());
        this.tenant = tenant;
        this.created = created;
    }

    public Tenant tenant() {
        return tenant;
    }

    public String id() {
        return created.text("id");
    }

    public String clientId() {
        return created.text("client.client_id");
    }

    public String clientSecret() {
        return created.text("client.client_secret");
    }

    public Http manage() {
        return tenant.api().under("/apps/" + id());
    }

    /** With a new token, for a test that has moved the clock. */
    public Http manageLater() {
        return manage().bearer(tenant.platform().signIn(tenant.owner().email()).accessToken());
    }

    public Answer machineToken() {
        return machineToken(clientId(), clientSecret());
    }

    /** A verified user with the usual password, unless the fields say otherwise. */
    public Answer createUser(Object... fields) {
        Stream<Object> usual =
                Stream.of("email", ServerTest.newEmail(), "password", ServerTest.PASSWORD, "email_verified", true);
        return manage().post(
                        "/users", Stream.concat(usual, Arrays.stream(fields)).toArray())
                .expect(201);
    }

    /** A confidential first-party client that returns to {@link RelyingParty#CALLBACK}, unless the fields say otherwise. */
    public RelyingParty createClient(Object... fields) {
        Stream<Object> usual =
                Stream.of("client_name", "Notes", "redirect_uris", List.of(RelyingParty.CALLBACK), "first_party", true);
        Answer client = manage().post(
                        "/clients", Stream.concat(usual, Arrays.stream(fields)).toArray())
                .expect(201);
        return new RelyingParty(issuer(), client.text("client_id"), client.text("client_secret"));
    }

    /** Uploads a file, and returns its import once that has ended. The options are names and values in turn. */
    public Answer importFile(byte[] file, Object... options) {
        return awaitImport(manage().sendBytes(
                        "POST",
                        "/imports" + (options.length == 0 ? "" : "?" + Http.query(options)),
                        "application/octet-stream",
                        file)
                .expect(202)
                .text("id"));
    }

    public Answer importText(String file, Object... options) {
        return importFile(file.getBytes(UTF_8), options);
    }

    public Answer awaitImport(String id) {
        return await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(90))
                .until(
                        () -> manage().get("/imports/" + id).expect(200),
                        job -> !job.text("status").equals("running"));
    }

    public List<String> eventTypes() {
        return manage().get("/events?limit=200").each("type");
    }
}
