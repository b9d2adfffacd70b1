package dev.latchkey.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.latchkey.support.Programs;
import dev.latchkey.support.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A released commit, whose API and stored data every later one must go on serving. */
record Release(String commit) {
    /** To add one, add its line. UpgradeIT then says where to find the OpenAPI document to keep for it. */
    static List<Release> all() {
        return List.of(new Release("54b5211"));
    }

    Path keptDocument() {
        return Path.of("src/test/resources/releases", commit + ".openapi.json");
    }

    JsonNode document() throws IOException {
        return new ObjectMapper().readTree(keptDocument().toFile());
    }

    /** Builds it from this repository's history, once, and returns the folder with its ./latchkey. */
    Path build() throws IOException {
        Path home = Server.CHECKOUT.resolve("target/releases/" + commit);
        if (!Files.exists(home)) {
            unpack(home);
        }
        Programs.run(home.resolve("latchkey").toString(), "help");
        return home;
    }

    private void unpack(Path home) throws IOException {
        String git = Programs.require("git", "git").toString();
        Path partial = Files.createDirectories(home.resolveSibling(commit + ".partial"));
        String archive = partial.resolve("source.tar").toString();
        try {
            Programs.run(git, "archive", "-o", archive, commit, "latchkey", "mvnw", ".mvn", "pom.xml", "src/main");
        } catch (AssertionError e) {
            throw new AssertionError(
                    "The upgrade test needs commit " + commit
                            + " in this checkout's git history. In a shallow clone, run git fetch --unshallow.",
                    e);
        }
        Programs.run("tar", "-xmf", archive, "-C", partial.toString());
        Files.move(partial, home);
    }

    @Override
    public String toString() {
        return commit;
    }
}
