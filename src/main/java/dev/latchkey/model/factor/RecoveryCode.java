package dev.latchkey.model.factor;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.OneTimeCode;
import dev.latchkey.model.text.RandomText;
import dev.latchkey.model.text.TextValue;

/** A single-use code of 80 random bits, written in groups of four. */
public record RecoveryCode(String value) implements TextValue {
    public static RecoveryCode random() {
        return new RecoveryCode(RandomText.base32(16).replaceAll("(\\w{4})(?!$)", "$1-"));
    }

    /** Letters that are not in the alphabet are taken as the digits that they look like. */
    public static Digest digest(UserId owner, OneTimeCode typed) {
        return Digest.of(owner.value() + " " + typed.value().replace('o', '0').replaceAll("[il]", "1"));
    }

    @Override
    public String toString() {
        return "RecoveryCode[hidden]";
    }
}
