package dev.latchkey.upgrade;

import dev.latchkey.support.Mailbox;
import dev.latchkey.support.Server;
import dev.latchkey.support.StandIn;
import dev.latchkey.support.Tenant;
import dev.latchkey.support.Vendors;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.function.Executable;

/** A server that is being filled, the parties around it, and what is to be checked once it has been upgraded. */
final class Installation implements AutoCloseable {
    final Mailbox mailbox = new Mailbox();
    final Vendors vendors = new Vendors();
    final StandIn backend = new StandIn();
    final Server server;
    private final List<DynamicTest> checks = new ArrayList<>();

    Installation(Path folder) {
        server = new Server(folder, "SMTP_URL", mailbox.url(), "OUTBOUND_ALLOW", "127.0.0.1/32");
        vendors.settings().forEach((name, value) -> server.set(name.substring("LATCHKEY_".length()), value));
    }

    Tenant newTenant() {
        return Tenant.signUp(server.url(), mailbox);
    }

    /** One that fails is reported with the checks, and the others go on. */
    void store(Runnable... kinds) {
        for (Runnable kind : kinds) {
            try {
                kind.run();
            } catch (AssertionError | RuntimeException e) {
                afterUpgrade("the release took the data", () -> {
                    throw e;
                });
            }
        }
    }

    void afterUpgrade(String name, Executable check) {
        checks.add(DynamicTest.dynamicTest(name, check));
    }

    List<DynamicTest> checks() {
        return checks;
    }

    @Override
    public void close() {
        try (mailbox;
                vendors;
                backend) {
            server.close();
        }
    }
}
