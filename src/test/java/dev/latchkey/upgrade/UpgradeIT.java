package dev.latchkey.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.latchkey.support.Http;
import dev.latchkey.support.RelyingParty;
import dev.latchkey.support.Server;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Builds each release, fills it through its API, stops it, and opens its data folder with today's code. */
class UpgradeIT {
    private final List<Installation> installations = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        installations.forEach(Installation::close);
    }

    @TestFactory
    Stream<DynamicContainer> whatAReleaseStoredGoesOnWorking() {
        return Release.all().stream()
                .map(release -> DynamicContainer.dynamicContainer(
                        release.commit(), RelyingParty.unchecked(() -> fillAndUpgrade(release))));
    }

    private Stream<DynamicTest> fillAndUpgrade(Release release) throws IOException {
        Installation site = new Installation(Files.createDirectory(folder.resolve(release.commit())));
        installations.add(site);
        site.server.checkedOutAt(release.build()).start();
        JsonNode document = Http.to(site.server.url()).get("/openapi.json").json();

        Tenant tenant = site.newTenant();
        TestApp app = StoredApps.fill(site, tenant);
        new StoredUsers(site, app).fill();
        new StoredClients(site, app).fill();
        new StoredAccounts(site).fill();
        StoredWork work = new StoredWork(site, app);
        work.fill();
        Snapshot snapshot = Snapshot.of(app);
        work.leaveUnfinished();
        site.server.close();

        work.resume();
        site.server.checkedOutAt(Server.CHECKOUT).start();
        return Stream.concat(
                Stream.of(
                        DynamicTest.dynamicTest(
                                "the kept OpenAPI document is the one that it serves",
                                () -> expectKept(release, document)),
                        DynamicTest.dynamicTest("the management API shows all that it showed", snapshot::expectKept)),
                Stream.concat(
                        site.checks().stream(),
                        Stream.of(DynamicTest.dynamicTest(
                                "no error was logged",
                                () -> assertThat(site.server.errors()).isEmpty()))));
    }

    private static void expectKept(Release release, JsonNode served) throws IOException {
        ((ObjectNode) served).remove("servers");
        Path copy = Path.of("target/releases").resolve(release.keptDocument().getFileName());
        // A line for each route and each schema
        Files.writeString(copy, served.toString().replaceAll("(?<=}),(?=\"[/A-Z])", ",\n") + "\n");
        assertThat(Files.exists(release.keptDocument()) && release.document().equals(served))
                .as("%s is a copy of %s", release.keptDocument(), copy)
                .isTrue();
    }
}
