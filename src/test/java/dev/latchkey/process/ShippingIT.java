package dev.latchkey.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.config.EnvFile;
import dev.latchkey.support.Folders;
import dev.latchkey.support.Http;
import dev.latchkey.support.Programs;
import dev.latchkey.support.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** The archive, and as much of docker/ as can be checked without an engine. */
class ShippingIT {
    private static final Path DOCKER = Path.of("docker");

    private static JsonNode yaml(String name) throws IOException {
        return new ObjectMapper().valueToTree(new Yaml().load(Files.readString(DOCKER.resolve(name))));
    }

    @Test
    void theArchiveRunsElsewhereWithoutRootAndPassesTheContainersProbes() throws Exception {
        Path folder = Folders.temporary();
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        Path home = Files.createDirectory(folder.resolve("with space"));
        Programs.run("tar", "-xzf", "target/latchkey-1.0.0.tar.gz", "--strip-components=1", "-C", home.toString());
        try (Server server = new Server(folder).unpackedAt(home).start()) {
            assertThat(server.handle().info().user().orElse("nobody")).isNotEqualTo("root");
            assertThat(server.run("examples/quickstart.sh").output()).contains("MACHINE_TOKEN=ey");
            assertThat(yaml("kustomize/deployment.yaml").findValues("httpGet"))
                    .hasSize(3)
                    .allSatisfy(probe -> Http.to(server.url())
                            .get(probe.get("path").asText())
                            .expect(200));
            Programs.run(
                    "bash",
                    "-c",
                    yaml("compose.yaml")
                            .at("/services/latchkey/healthcheck/test/3")
                            .asText()
                            .replace("8080", Integer.toString(server.port())));
        } finally {
            Folders.delete(folder);
        }
    }

    @Test
    void theContainerFilesNameOnlyWhatExists(@TempDir Path folder) throws IOException {
        String dockerfile = Files.readString(DOCKER.resolve("Dockerfile"));
        assertThat(all("(?m)^COPY (?:--from=build /source/)?(\\S+)", dockerfile))
                .hasSize(4)
                .allMatch(source -> Files.exists(Path.of(source)));
        assertThat(dockerfile).containsPattern("(?m)^USER [1-9]");
        for (JsonNode resource : yaml("kustomize/kustomization.yaml").get("resources")) {
            assertThat(yaml("kustomize/" + resource.asText())
                            .at("/metadata/name")
                            .asText())
                    .isEqualTo("latchkey");
        }
        String compose = yaml("compose.yaml").toString();
        assertThat(all("(LATCHKEY_\\w+)", dockerfile + compose + yaml("kustomize/kustomization.yaml")))
                .isSubsetOf(all("(LATCHKEY_\\w+)", Files.readString(Path.of(".env.example"))));

        Programs.run(Files.copy(DOCKER.resolve("make-secrets"), folder.resolve("make-secrets"))
                .toString());
        assertThat(EnvFile.read(folder.resolve(".env")))
                .containsOnlyKeys(Set.copyOf(all("\\$\\{(?!LATCHKEY_)(\\w+)", compose)));
    }

    @Test
    void theDataOutlivesAContainerAndComposeTakesSettingsFromItsEnvFile() throws IOException {
        String dockerfile = Files.readString(DOCKER.resolve("Dockerfile"));
        assertThat(all("(?m)^VOLUME (\\S+)", dockerfile))
                .as("the data folder is in the last working directory")
                .containsExactly(all("(?s).*\\nWORKDIR (\\S+)", dockerfile).get(0));

        JsonNode service = yaml("compose.yaml").at("/services/latchkey");
        assertThat(service.path("env_file").asText()).isEqualTo(".env");
        assertThat(service.get("environment").properties())
                .filteredOn(setting -> !Set.of("LATCHKEY_HOST", "LATCHKEY_PORT").contains(setting.getKey()))
                .as("environment wins over env_file, so each entry must give way to the file")
                .isNotEmpty()
                .allMatch(setting -> setting.getValue().asText().startsWith("${" + setting.getKey() + ":-"));
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}
