package dev.latchkey.config;

import java.util.HashMap;
import java.util.Map;

/** The settings, translated for the Quarkus extensions that read their own configuration. */
public final class QuarkusProperties {
    private QuarkusProperties() {}

    public static Map<String, String> of(Deployment deployment) {
        Settings settings = deployment.settings();
        Map<String, String> properties = new HashMap<>();
        properties.put("quarkus.http.host", settings.host());
        properties.put("quarkus.http.port", Integer.toString(settings.port()));
        // A system property. Without it, a URL with a character that browsers leave unescaped gets an empty 400.
        properties.put("vertx.disableURIValidation", "true");
        addNode(settings, properties);
        properties.put(
                "quarkus.log.console.json.enabled", Boolean.toString(settings.logFormat() == Settings.LogFormat.JSON));
        properties.put(
                "quarkus.log.category.\"dev.latchkey\".level",
                settings.logLevel().name());

        // Quarkus would expand ${...} inside a password.
        properties.replaceAll((name, value) -> value.replace("$", "\\$"));
        return properties;
    }

    private static void addNode(Settings settings, Map<String, String> properties) {
        NodeSettings node = settings.node();
        properties.put(
                "quarkus.http.host-enabled", Boolean.toString(!node.roles().isEmpty()));
        // A command has no chores, and a tick during its shutdown would log an error.
        properties.put(
                "quarkus.scheduler.enabled", Boolean.toString(!node.roles().isEmpty()));
        properties.put("quarkus.shutdown.delay", node.drainSeconds() + "s");
        TlsSettings tls = node.tls();
        if (tls != null) {
            properties.put("quarkus.http.ssl-port", Integer.toString(settings.port()));
            properties.put("quarkus.http.insecure-requests", "disabled");
            properties.put(
                    "quarkus.http.ssl.certificate.files", tls.certificate().toString());
            properties.put("quarkus.http.ssl.certificate.key-files", tls.key().toString());
            properties.put("quarkus.http.ssl.protocols", "TLSv1.3,TLSv1.2");
        }
    }
}
