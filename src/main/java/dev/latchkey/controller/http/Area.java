package dev.latchkey.controller.http;

import dev.latchkey.model.text.WireName;
import java.util.Arrays;

/** The parts of the server whose latency is measured apart. */
enum Area implements WireName {
    TOKEN("/oauth2/token"),
    INTROSPECTION("/oauth2/introspect"),
    USERINFO("/oauth2/userinfo"),
    DISCOVERY("/.well-known/"),
    HEALTH("/health/"),
    MANAGEMENT("/v1/"),
    SIGN_IN_API("/v1/"),
    PAGES("");

    private final String part;

    Area(String part) {
        this.part = part;
    }

    static Area of(String path) {
        return Arrays.stream(values())
                .filter(area ->
                        (area == MANAGEMENT || area == HEALTH) ? path.startsWith(area.part) : path.contains(area.part))
                .findFirst()
                .orElseThrow();
    }
}
