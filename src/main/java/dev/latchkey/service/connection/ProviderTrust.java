package dev.latchkey.service.connection;

import dev.latchkey.model.account.ManagementScope;
import dev.latchkey.model.account.Manager;
import dev.latchkey.model.app.App;
import dev.latchkey.model.error.Problem;
import dev.latchkey.model.error.Refusal;
import dev.latchkey.model.net.WebUrl;
import dev.latchkey.model.social.Connection;
import dev.latchkey.provider.database.IdentityRepository;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who may make a provider's word open users. Whoever chooses the issuer of one that is not built in can have it say anything,
 * so that takes the right to impersonate.
 */
@Singleton
class ProviderTrust {
    private final IdentityRepository identities;

    ProviderTrust(IdentityRepository identities) {
        this.identities = identities;
    }

    /** Where link_by_email is left out, it stays as it was. A new provider has it if the manager could have set it. */
    Connection withDefault(Manager manager, Connection asked, @Nullable Connection before) {
        if (asked.settings().linkByEmail() != null) {
            return asked;
        }
        return asked.linkingByEmail(
                before != null ? before.linksByEmail() : asked.name().vendor().isPresent() || mayImpersonate(manager));
    }

    /** What about this change lets someone new speak for users, as the start of a sentence. */
    Optional<String> widening(App app, Connection after, @Nullable Connection before) {
        WebUrl issuer = after.settings().issuer();
        if (issuer == null) {
            return Optional.empty();
        }
        boolean linked = before != null && before.linksByEmail();
        boolean repointed = before == null || !after.leadsToSameAs(before);
        if (after.linksByEmail() && !linked) {
            return Optional.of("Setting link_by_email");
        }
        if (repointed && linked) {
            return Optional.of("Changing the issuer or client_id of a provider that has link_by_email");
        }
        return repointed && identities.anyFrom(app.id(), after.name(), issuer)
                ? Optional.of("Setting up a client at an issuer whose identities open users")
                : Optional.empty();
    }

    void requireEntitled(Manager manager, App app, Connection after, @Nullable Connection before) {
        if (!mayImpersonate(manager)) {
            widening(app, after, before).ifPresent(change -> {
                throw Refusal.of(
                        Problem.INSUFFICIENT_SCOPE,
                        change + " needs the scope " + ManagementScope.USERS_IMPERSONATE + ".");
            });
        }
    }

    private static boolean mayImpersonate(Manager manager) {
        return manager.scopes().contains(ManagementScope.USERS_IMPERSONATE);
    }
}
