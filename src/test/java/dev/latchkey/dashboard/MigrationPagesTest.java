package dev.latchkey.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.latchkey.model.Resources;
import dev.latchkey.support.Chromium;
import dev.latchkey.support.FullTier;
import dev.latchkey.support.Http;
import dev.latchkey.support.ServerTest;
import dev.latchkey.support.Surfer;
import dev.latchkey.support.TestApp;
import dev.latchkey.support.TestServer;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

@QuarkusTest
class MigrationPagesTest extends ServerTest {
    @FullTier
    @Test
    void aFileIsPreviewedWhileHeldEncryptedAndThenImported(@TempDir Path folder) throws IOException {
        TestApp app = newApp();
        Path file = Files.writeString(
                folder.resolve("users.csv"), Resources.text("exports/clerk.csv") + "user_3,,,,not an address\n");
        try (Chromium browser = new Chromium()) {
            browser.open(TestServer.url + "/dashboard/apps/" + app.id() + "/migration")
                    .signIn(app.tenant().owner().email())
                    .expect("Move users in")
                    .click("Import users")
                    .expect("You see a preview")
                    .audit("dashboard-import-options");
            browser.driver().findElement(By.id("file")).sendKeys(file.toString());
            browser.click("Preview")
                    .expect("Previewed")
                    .expect("zoe@example.com")
                    .expect("must be an e-mail address")
                    .audit("dashboard-import-preview");
            String held = "import_chunks WHERE import_id IN (SELECT id FROM imports WHERE app_id = ?)";
            assertThat(database().column("SELECT encode(content, 'escape') FROM " + held, app.id()))
                    .hasSize(1)
                    .noneMatch(chunk -> chunk.contains("example.com"));
            assertThat(app.manage().get("/users").each("email")).isEmpty();
            browser.click("Import these users").expect("Done");
            assertThat(app.manage().get("/users").each("email")).hasSize(2);
            assertThat(database().count(held, app.id())).isZero();
        }
    }

    @Test
    void filesAreTheOwnersAlone() {
        TestApp app = newApp();
        String files = TestServer.url + "/dashboard/files/" + app.id();
        String report = files + "/imports/"
                + app.importText(Resources.text("exports/clerk.csv")).text("id");
        Surfer owner = Crawl.signIn(app.tenant());
        Surfer stranger = Crawl.signIn(newTenant());
        for (String url : List.of(report, files + "/users.csv", files + "/users.ndjson")) {
            assertThat(owner.open(url).answer().expect(200).body())
                    .contains("@example.com")
                    .doesNotContain("$2b$");
            stranger.open(url).answer().expect(404);
            assertThat(new Surfer().open(url).text()).contains("Sign in to the dashboard first");
        }
        Http.to(files)
                .with("Cookie", String.join("; ", owner.cookies()))
                .form("/imports", "email", "a")
                .expect(403);
    }
}
