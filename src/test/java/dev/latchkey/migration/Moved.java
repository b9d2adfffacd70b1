package dev.latchkey.migration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.model.Resources;
import dev.latchkey.model.json.Json;
import dev.latchkey.support.Answer;
import dev.latchkey.support.AuthenticatorApp;
import dev.latchkey.support.Http;
import dev.latchkey.support.TestApp;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The users of an App as its export has them, and the sample files that bring them in. */
record Moved(TestApp app) {
    static final String PASSWORD = "pässword-1";
    static final String TOTP = "JBSWY3DPEHPK3PXP";
    static final String ZOE = "zoe@example.com";
    static final Object[] FIREBASE = {
        "base64_signer_key",
        "jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==",
        "base64_salt_separator",
        "Bw==",
        "rounds",
        8,
        "mem_cost",
        14
    };

    static String sample(String name) {
        return Resources.text("exports/" + name);
    }

    /** Imports a sample that must have no error. */
    Answer take(String name, Object... options) {
        Answer job = app.importText(sample(name), options);
        assertThat(job.text("status") + job.text("errors")).isEqualTo("done[]");
        return job;
    }

    /** By address, without what every App makes anew. */
    Map<String, JsonNode> users() {
        return app.manage()
                .get("/export")
                .expect(200)
                .body()
                .lines()
                .map(line -> Json.read(line, ObjectNode.class).remove(List.of("id", "updated_at")))
                .collect(Collectors.toMap(user -> user.get("email").asText(), user -> user));
    }

    /** The fields are JSON pointers and their values in turn. */
    void expect(String email, Object... fields) {
        JsonNode user = users().get(email);
        Http.map(fields)
                .forEach((pointer, value) -> assertThat(user.at("/" + pointer).asText())
                        .as("%s of %s", pointer, user)
                        .isEqualTo(value.toString()));
    }

    void forgetAll() {
        app.manage()
                .get("/users")
                .each("id")
                .forEach(id -> app.manage().delete("/users/" + id).expect(204));
    }

    void signsIn(String identifier, String password, String totp) {
        app.trySignIn(identifier, password + "x").expectProblem(401, "invalid_credentials");
        Answer step = app.trySignIn(identifier, password);
        (totp == null
                        ? step
                        : app.secondFactor(
                                step.expectStep("needs_second_factor"),
                                "totp",
                                "code",
                                new AuthenticatorApp(totp, List.of()).code(0)))
                .expectStep("complete");
    }
}
