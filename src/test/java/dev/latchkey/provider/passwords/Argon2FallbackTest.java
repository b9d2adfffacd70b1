package dev.latchkey.provider.passwords;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.config.HashCost;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Programs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A hash is checked by deriving it again, so nodes that derive the same bytes accept each other's hashes. */
@FullTier
@EnabledOnOs(value = OS.LINUX, architectures = "amd64", disabledReason = "libsodium is used nowhere else")
class Argon2FallbackTest {
    private static final String SLOWER = "hashed in the slower plain Java";

    @TempDir
    Path folder;

    /** What runs in the other JVM. */
    static final class Node {
        private Node() {}

        public static void main(String[] arguments) {
            System.out.println("libsodium: " + (Argon2.FASTEST instanceof SodiumArgon2) + ", hash: " + hash());
        }

        /** At a cost that libsodium takes. */
        static String hash() {
            byte[] password = "pässword".getBytes(UTF_8);
            byte[] salt = "sixteen byte sal".getBytes(UTF_8);
            return HexFormat.of()
                    .formatHex(Argon2.FASTEST.derive(Argon2.Kind.OWN, password, salt, new HashCost(256, 3, 1), 32));
        }
    }

    private String outputOfANode(String option) {
        return Programs.run(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dorg.jboss.logging.provider=jdk",
                option,
                "-cp",
                folder + File.pathSeparator + System.getProperty("java.class.path"),
                Node.class.getName());
    }

    private static String withoutLibsodiumButItsHash() {
        assertThat(Argon2.FASTEST).isInstanceOf(SodiumArgon2.class);
        return "libsodium: false, hash: " + Node.hash();
    }

    @Test
    void whereLibsodiumCannotLoadTheReferenceLibraryGivesTheSameHash() throws IOException {
        Files.writeString(
                Files.createDirectory(folder.resolve("linux64")).resolve("libsodium.so"), "built for another system");

        assertThat(outputOfANode("-Djna.tmpdir=" + folder))
                .contains(withoutLibsodiumButItsHash())
                .doesNotContain(SLOWER);
    }

    @Test
    void whereNoLibraryCanBeUnpackedPlainJavaGivesTheSameHashAndSaysSo() throws IOException {
        Path notAFolder = Files.createFile(folder.resolve("file"));

        assertThat(outputOfANode("-Djna.tmpdir=" + notAFolder)).contains(withoutLibsodiumButItsHash(), SLOWER);
    }
}
