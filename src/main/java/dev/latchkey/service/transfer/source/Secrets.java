package dev.latchkey.service.transfer.source;

import dev.latchkey.model.secret.Password;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.provider.files.FieldNames;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import java.util.List;
import java.util.regex.Pattern;

/** A user's password and authenticator app, in the fields with obvious names. */
final class Secrets {
    private static final String[] HASH = FieldNames.HASH.toArray(String[]::new);
    private static final Pattern BETTER_AUTH = Pattern.compile(HashFormats.BETTER_AUTH);
    /** How Django marks a user who has no password. */
    private static final Pattern UNUSABLE = Pattern.compile("!(\\p{Alnum}{40})?");

    private Secrets() {}

    static void readPassword(Draft draft) {
        Fields fields = draft.fields;
        String hash = fields.text(HASH);
        for (String name : hash.isEmpty() ? FieldNames.PASSWORD : List.<String>of()) {
            String text = fields.text(name);
            String typed = fields.peek(name).asText("");
            if (draft.options.plainPasswords() && !typed.isEmpty()) {
                draft.plainPassword = new Password(typed);
                return;
            }
            if (!text.isEmpty()) {
                take(draft, text, true);
                return;
            }
        }
        if (!hash.isEmpty()) {
            take(draft, hash, false);
        }
    }

    /** Laravel, Devise and Better Auth encrypt the secret, or keep it in another table. */
    static void readTotp(Draft draft) {
        Fields fields = draft.fields;
        Boolean enabled = fields.take(
                Spellings::isSet, "twofactorenabled", "otprequiredforlogin", "mfaenabled", "totpenabled", "2faenabled");
        String secret = fields.text("totpsecret", "otpsecret", "mfasecret", "totp");
        boolean isFlag = Spellings.isTruth(secret);
        if (Boolean.FALSE.equals(enabled)) {
            if (!secret.isEmpty() && !isFlag) {
                draft.warn("The user had their second factor switched off, so its secret was left out.");
            }
        } else if (!secret.isEmpty() && !isFlag && !(enabled != null && secret.startsWith("{"))) {
            draft.totp(secret);
        } else if (draft.totp == null
                && (enabled != null
                        || (isFlag && Spellings.truth(secret))
                        || !fields.text("twofactorsecret", "encryptedotpsecret").isEmpty())) {
            draft.loseFactor("A second factor whose secret is encrypted, or not in the file,");
        }
    }

    private static void take(Draft draft, String text, boolean mayBePlain) {
        if (BETTER_AUTH.matcher(text).matches() && !draft.supplement) {
            draft.warnOnce(
                    "Hashes of the form salt:key were read as Better Auth's. If yours are not, their passwords will not work.");
        }
        if (!UNUSABLE.matcher(text).matches()) {
            boolean saltedApart = text.matches("\\p{XDigit}+")
                    && !draft.fields.text("salt", "passwordsalt").isEmpty();
            draft.password(() -> hashIn(text, saltedApart, mayBePlain));
        }
    }

    private static ForeignHash hashIn(String text, boolean saltedApart, boolean mayBePlain) {
        if (saltedApart) {
            throw new InvalidValue("has its salt in a column of its own, which does not say where the salt goes");
        }
        try {
            return HashFormats.parse(text);
        } catch (InvalidValue invalid) {
            throw mayBePlain
                    ? new InvalidValue(
                            invalid.reason() + " (for passwords in the clear, give the option plain_passwords)")
                    : invalid;
        }
    }
}
