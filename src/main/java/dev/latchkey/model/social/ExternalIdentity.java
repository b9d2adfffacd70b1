package dev.latchkey.model.social;

import dev.latchkey.model.user.Email;
import org.jspecify.annotations.Nullable;

/** Who someone is at a provider. The address is only a label: the subject is what counts. */
public record ExternalIdentity(
        ProviderName provider, String subject, @Nullable Email email) {}
