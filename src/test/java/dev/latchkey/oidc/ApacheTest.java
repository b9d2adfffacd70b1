package dev.latchkey.oidc;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.latchkey.support.Answer;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Ports;
import dev.latchkey.support.Programs;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import io.quarkus.test.junit.QuarkusTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's Apache with mod_auth_openidc, set up by the recipe in docs/oidc.md. */
@QuarkusTest
class ApacheTest extends ServerTest {
    private static final String MODULES = "/usr/lib/apache2/modules/";

    @FullTier
    @Test
    void theRecipeSignsAUserIn(@TempDir Path folder) throws Exception {
        Path apache = Programs.require("apache2-bin", "/usr/sbin/apache2");
        Programs.require("libapache2-mod-auth-openidc", MODULES + "mod_auth_openidc.so");
        int port = Ports.free();
        String site = "http://127.0.0.1:" + port;
        TestApp app = newApp("redirect_uris", List.of(site + "/private/callback"));
        String email = app.createUser().text("email");
        String recipe = Files.readString(Path.of("docs/oidc.md"))
                .split("```apache\n")[1]
                .split("```")[0]
                .replace("ISSUER", app.issuer())
                .replace("CLIENT_ID", app.clientId())
                .replace("CLIENT_SECRET", app.clientSecret())
                .replace("https://app.example.com", site);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.writeString(Files.createDirectory(folder.resolve("private")).resolve("page"), "For members");
        Path config = Files.writeString(
                folder.resolve("httpd.conf"),
                Stream.of("mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc", "headers")
                                .map(module ->
                                        "LoadModule " + module + "_module " + MODULES + "mod_" + module + ".so\n")
                                .collect(joining())
                        + """
                ServerName 127.0.0.1
                Listen 127.0.0.1:%d
                User nobody
                Group nogroup
                PidFile httpd.pid
                ErrorLog error.log
                DocumentRoot %s
                Header set X-Email "%%{OIDC_CLAIM_email}e"
                """.formatted(port, folder)
                        + recipe);

        Process server = new ProcessBuilder(
                        "setsid", apache.toString(), "-d", folder.toString(), "-f", config.toString(), "-DFOREGROUND")
                .inheritIO()
                .start();
        try {
            await().until(() -> Ports.isOpen(port));
            Answer page =
                    new Surfer().open(site + "/private/page").signIn(email).answer();

            assertThat(page.body())
                    .as(Files.readString(folder.resolve("error.log")))
                    .isEqualTo("For members");
            assertThat(page.header("X-Email")).isEqualTo(email);
        } finally {
            server.destroy();
            server.waitFor();
        }
    }
}
