package dev.latchkey.controller.http;

import dev.latchkey.model.text.WireName;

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
        for (Area area : values()) {
            if ((area == MANAGEMENT || area == HEALTH) ? path.startsWith(area.part) : path.contains(area.part)) {
                return area;
            }
        }
        return PAGES;
    }
}
