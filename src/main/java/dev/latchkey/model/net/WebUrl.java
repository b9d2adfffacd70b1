package dev.latchkey.model.net;

import dev.latchkey.model.text.TextValue;

public record WebUrl(String value) implements TextValue {
    public WebUrl {
        value = Urls.web(value).toASCIIString();
    }
}
