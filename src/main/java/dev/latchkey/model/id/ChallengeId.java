package dev.latchkey.model.id;

import dev.latchkey.model.text.TextValue;

public record ChallengeId(String value) implements TextValue {
    private static final IdFormat FORMAT = new IdFormat("chl_", "a challenge");

    public ChallengeId {
        FORMAT.check(value);
    }

    public static ChallengeId random() {
        return new ChallengeId(FORMAT.random());
    }
}
