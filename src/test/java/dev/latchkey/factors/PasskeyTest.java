package dev.latchkey.factors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Answer;
import dev.latchkey.support.Authenticator;
import dev.latchkey.support.Device;
import dev.latchkey.support.Issuer;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class PasskeyTest extends ServerTest {
    private final Authenticator passkey = new Authenticator();

    @Test
    void anAssertionCountsOnceFromTheRightOriginWithAVerifiedUserAndARisingCounter() {
        TestApp app = newApp();
        passkey.register(app.signUp());
        Map<String, Object> assertion =
                passkey.get(app.api().post("/sign-in/passkey/options").json());
        app.api()
                .post(
                        "/sign-in/passkey",
                        assertion.entrySet().stream()
                                .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                                .toArray())
                .expectStep("complete");
        app.api().post("/sign-in/passkey", "credential", assertion).expectProblem(401, "invalid_passkey");

        passkey.origin = "https://evil.example";
        passkey.signIn(app).expect(401);
        passkey.origin = TestServer.url;
        passkey.verifiesUser = false;
        passkey.signIn(app).expect(401);
        passkey.verifiesUser = true;
        passkey.signIn(app).expectStep("complete");
        passkey.counter -= 2;
        passkey.signIn(app).expect(401);
        app.api()
                .post("/sign-in/passkey", "id", "!", "response", Map.of("clientDataJSON", "e30"))
                .expect(401);
    }

    /** Passkeys that are synced keep their counter at 0, so only the challenge stands in the way of a replay. */
    @Test
    void anAssertionWithoutACounterCountsOnceToo() {
        TestApp app = newApp();
        passkey.counts = false;
        passkey.register(app.signUp());
        Map<String, Object> assertion =
                passkey.get(app.api().post("/sign-in/passkey/options").json());

        app.api().post("/sign-in/passkey", "credential", assertion).expectStep("complete");
        app.api().post("/sign-in/passkey", "credential", assertion).expectProblem(401, "invalid_passkey");

        passkey.signIn(app).expectStep("complete");
    }

    @Test
    void asASecondFactorItMustBeThatUsersOwn() {
        TestApp app = newApp();
        Device device = app.signUp();
        Authenticator strangers = new Authenticator();
        strangers.register(app.signUp());
        passkey.register(device);
        app.signIn(device.email());
        device.me().post("/factors", "method", "passkey").expect(200);

        Answer step = app.trySignIn(device.email(), PASSWORD).expectStep("needs_second_factor");
        Supplier<JsonNode> options =
                () -> app.secondFactor(step, "passkey").json().get("passkey_options");
        app.secondFactor(step, "passkey", "credential", strangers.get(options.get()))
                .expect(401);
        app.api()
                .post("/sign-in/passkey", "credential", passkey.get(options.get()))
                .expect(401);
        app.secondFactor(step, "passkey", "credential", passkey.get(options.get()))
                .expectStep("complete");
    }

    @Test
    void anAllowedOriginHasPasskeysOfItsOwnHost() {
        TestApp app = newApp("allowed_origins", List.of("https://shop.example"));
        Issuer shop = new Issuer(app.http().with("Origin", "https://shop.example"), mailbox());
        passkey.origin = "https://shop.example";

        assertThat(passkey.register(shop.signUp()).text("rp_id")).isEqualTo("shop.example");
        passkey.signIn(shop).expectStep("complete");
        app.api()
                .with("Origin", "https://evil.example")
                .post("/sign-in/passkey/options")
                .expectProblem(403, "origin_not_allowed");
    }

    @Test
    void passkeysAreRenamedAndRemovedButNotTheLastWayIn() {
        TestApp app = newApp();
        Device device = app.signUp();
        String path = "/passkeys/" + passkey.register(device).text("id");
        app.signUp().me().delete(path).expect(404);
        device.me().patch(path, "name", "Phone").expect(200);
        assertThat(device.me().get("/passkeys").each("name")).containsExactly("Phone");

        app.manage().patch("", "sign_in_methods", Map.of("password", false));
        device.me().delete(path).expectProblem(409, "last_sign_in_method");
        app.tryEmailCode(device.email()).expectStep("complete");
        device.me().delete(path).expect(204);
        passkey.signIn(app).expect(401);
    }
}
