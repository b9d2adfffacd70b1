package dev.latchkey.model.signin;

import dev.latchkey.model.session.AuthMethod;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.ProviderName;
import org.jspecify.annotations.Nullable;

/**
 * The way of signing in on which an attempt rests, which its App must offer. It is not always what was proven: a
 * password reset proves a mailbox, but belongs to signing in by password.
 *
 * @param provider null for a method other than a provider, or where it is not known which one it was
 */
public record FirstFactor(AuthMethod method, @Nullable ProviderName provider) {
    public static final FirstFactor PASSWORD = new FirstFactor(AuthMethod.PASSWORD, null);
    public static final FirstFactor EMAIL_CODE = new FirstFactor(AuthMethod.EMAIL, null);
    public static final FirstFactor PASSKEY = new FirstFactor(AuthMethod.PASSKEY, null);
    public static final FirstFactor SOME_PROVIDER = new FirstFactor(AuthMethod.SOCIAL, null);

    public static FirstFactor of(ExternalIdentity identity) {
        return new FirstFactor(AuthMethod.SOCIAL, identity.provider());
    }
}
