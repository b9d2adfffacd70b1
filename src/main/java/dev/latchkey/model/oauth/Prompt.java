package dev.latchkey.model.oauth;

import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;

/** OpenID Connect Core section 3.1.2.1, and create from OpenID Connect Prompt Create. */
public enum Prompt implements WireName {
    NONE,
    LOGIN,
    CONSENT,
    SELECT_ACCOUNT,
    CREATE;

    public static Set<Prompt> parseAll(String text) {
        Set<Prompt> prompts = Arrays.stream(text.split(" "))
                .filter(name -> !name.isEmpty())
                .map(name -> WireName.parse(Prompt.class, name))
                .collect(Collectors.toUnmodifiableSet());
        if (prompts.contains(NONE) && prompts.size() > 1) {
            throw new InvalidValue("must not combine none with another value");
        }
        return prompts;
    }
}
