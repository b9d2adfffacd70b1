package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Npm;
import dev.latchkey.support.Script;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Tenant;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OpenApiTest extends ServerTest {
    @FullTier
    @Test
    void theDocumentPassesTheLinterAndGeneratesAClientThatWorks() throws Exception {
        Tenant tenant = newTenant();
        Files.writeString(
                Path.of("target/openapi.json"),
                Http.to(tenant.server()).get("/openapi.json").expect(200).json().toString());
        assertThat(Npm.run(
                        "env",
                        "REDOCLY_TELEMETRY=off",
                        "REDOCLY_SUPPRESS_UPDATE_NOTICE=true",
                        "npx",
                        "redocly",
                        "lint",
                        "--extends=recommended-strict",
                        "--skip-rule=info-license",
                        // The test's server is at localhost.
                        "--skip-rule=no-server-example.com",
                        "target/openapi.json"))
                .contains("is valid");

        Npm.run("npx", "openapi-typescript", "target/openapi.json", "--output", "target/openapi.d.ts");
        String client = "src/test/js/typed-client.js";
        Npm.run(
                "npx",
                "tsc",
                "--allowJs",
                "--checkJs",
                "--strict",
                "--noEmit",
                "--skipLibCheck",
                "--module",
                "nodenext",
                "--types",
                "node",
                client);
        try (Script script = new Script(
                client, "SERVER", tenant.server(), "TOKEN", tenant.owner().accessToken())) {
            assertThat(script.awaitLine("result ")).isEqualTo("closed ADA@EXAMPLE.COM null complete validation_failed");
        }
    }
}
