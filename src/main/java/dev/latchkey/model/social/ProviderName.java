package dev.latchkey.model.social;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import java.util.Optional;

/** The name of a provider in an App: one of the five that are built in, or any other for an OpenID Connect issuer. */
public record ProviderName(String value) implements TextValue {
    public ProviderName {
        value = TypedText.fold(TypedText.trim(value));
        if (!value.matches("[a-z0-9][a-z0-9_-]{0,39}")) {
            throw new InvalidValue("must be up to 40 letters, digits, dashes or underscores");
        }
    }

    public Optional<Vendor> vendor() {
        return WireName.find(Vendor.class, value);
    }

    public String title() {
        return vendor().map(Vendor::title).orElse(value);
    }
}
