package dev.latchkey.management;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.Programs;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The command of docs/management.md on which the other examples depend. */
@QuarkusTest
class TenantTokenDocsTest extends ServerTest {
    @FullTier
    @Test
    void theCommandGetsATokenOrSaysWhyNot() throws IOException {
        Programs.require("curl", "curl");
        Matcher block = Pattern.compile("(?s)## Getting a token\n.*?```sh\n(.*?)```")
                .matcher(Files.readString(Path.of("docs/management.md")));
        assertThat(block.find()).isTrue();
        String command = block.group(1)
                .replace("http://localhost:8080", TestServer.url)
                .replace("you@example.com", newTenant().owner().email());

        assertThat(Programs.run("sh", "-c", command)).contains("invalid_credentials");
        String token = Programs.run("sh", "-c", command.replace("your password", PASSWORD))
                .strip();
        Http.to(TestServer.url).bearer(token).post("/v1/apps", "name", "Shop").expect(201);
    }

    @Test
    void everyPageThatUsesTheTokenLinksToTheCommand() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            assertThat(docs.filter(page -> page.toString().endsWith(".md") && !page.endsWith("management.md"))
                            .map(page -> RelyingParty.unchecked(() -> Files.readString(page)))
                            .filter(text -> text.contains("$TENANT_TOKEN")))
                    .isNotEmpty()
                    .allMatch(text -> text.contains("(management.md#getting-a-token)"));
        }
    }
}
