package dev.latchkey.support;

import dev.latchkey.cli.Foundation;
import dev.latchkey.config.Deployment;
import dev.latchkey.config.Environment;
import dev.latchkey.config.QuarkusProperties;
import dev.latchkey.config.Settings;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Starts, once for all tests, what ./latchkey starts before Quarkus, and an SMTP server beside it. */
public class TestServer implements QuarkusTestResourceLifecycleManager {
    public static String url;
    public static Mailbox mailbox;
    public static Vendors vendors;
    public static Deployment deployment;

    private Foundation foundation;
    private Path folder;

    @Override
    public Map<String, String> start() {
        mailbox = new Mailbox();
        folder = Folders.temporary();
        String port = Integer.toString(Ports.free());
        vendors = new Vendors();
        Map<String, String> environment = new HashMap<>(vendors.settings());
        environment.putAll(Map.of(
                "LATCHKEY_PORT",
                port,
                "LATCHKEY_SMTP_URL",
                mailbox.url(),
                "LATCHKEY_MAIL_FROM",
                "Latchkey <no-reply@example.com>",
                "LATCHKEY_PASSWORD_HASH",
                "m=256,t=1,p=1",
                "LATCHKEY_TRUSTED_PROXIES",
                "127.0.0.1/32",
                "LATCHKEY_OUTBOUND_ALLOW",
                "127.0.0.1/32",
                "LATCHKEY_LOG_FORMAT",
                "text",
                "LATCHKEY_LOG_LEVEL",
                "warn"));
        Settings settings = Settings.from(new Environment(environment, folder));
        foundation = Foundation.lay(settings);
        deployment = foundation.deployment();
        url = settings.publicUrl().value();
        Map<String, String> properties = new HashMap<>(QuarkusProperties.of(deployment));
        properties.forEach((name, value) -> {
            if (name.startsWith("vertx.")) {
                System.setProperty(name, value);
            }
        });
        properties.put("quarkus.http.test-port", port);
        properties.put("quarkus.http.test-host", settings.host());
        return properties;
    }

    @Override
    public void stop() {
        foundation.close();
        mailbox.close();
        vendors.close();
        Folders.delete(folder);
    }
}
