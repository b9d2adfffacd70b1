package dev.latchkey.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@QuarkusTest
class ReleasedApiTest extends ServerTest {
    @Test
    void nothingThatAReleaseOfferedIsGoneOrStricter() throws IOException {
        JsonNode today =
                Http.to(TestServer.url).get("/openapi.json").expect(200).json();
        for (Release release : Release.all()) {
            assertThat(ApiBreaks.between(release.document(), today))
                    .as("breaks of the API of %s", release)
                    .isEmpty();
        }
    }
}
