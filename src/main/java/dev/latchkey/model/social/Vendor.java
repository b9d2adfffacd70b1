package dev.latchkey.model.social;

import dev.latchkey.model.text.WireName;

/** The providers that are built in. */
public enum Vendor implements WireName {
    GITHUB("GitHub"),
    GOOGLE("Google"),
    APPLE("Apple"),
    MICROSOFT("Microsoft"),
    FACEBOOK("Facebook");

    private final String title;

    Vendor(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
