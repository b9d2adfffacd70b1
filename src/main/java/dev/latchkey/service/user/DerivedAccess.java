package dev.latchkey.service.user;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.account.Credential;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.DeviceRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.InvitationRepository;
import dev.latchkey.provider.database.TombstoneRepository;
import jakarta.inject.Singleton;

/** Ends what rested on a user's password, address, factors or standing when that changes. Call it in the transaction of the change. */
@Singleton
class DerivedAccess {
    private static final PageRequest NEWEST = new PageRequest(10, null);

    private final DeviceRepository devices;
    private final FactorRepository factors;
    private final InvitationRepository invitations;
    private final TombstoneRepository tombstones;
    private final AccountRepository accounts;
    private final CredentialRepository credentials;
    private final ApiKeyRepository apiKeys;

    DerivedAccess(
            DeviceRepository devices,
            FactorRepository factors,
            InvitationRepository invitations,
            TombstoneRepository tombstones,
            AccountRepository accounts,
            CredentialRepository credentials,
            ApiKeyRepository apiKeys) {
        this.devices = devices;
        this.factors = factors;
        this.invitations = invitations;
        this.tombstones = tombstones;
        this.accounts = accounts;
        this.credentials = credentials;
        this.apiKeys = apiKeys;
    }

    void follow(User before, User after) {
        if (after.credentialsVersion() != before.credentialsVersion()) {
            devices.distrustAll(after.appId(), after.id());
            factors.dropPendingTotp(after);
        }
        if (!after.email().equals(before.email())) {
            tombstones.addLeaving(before);
        }
        // Each use checks the sender too, but lifting the ban must not bring their invitations back.
        if (after.details().banned() && !before.details().banned()) {
            invitations.deleteFrom(after);
        }
    }

    /** A sentence on what a new password leaves working, since ending it would stop the user's programs. Empty if there is nothing. */
    String survivingNewPassword(User user) {
        if (!user.appId().isPlatform()) {
            return listed(
                    "api_keys",
                    apiKeys.page(user.appId(), ApiKey.Owner.of(user.id()), user.updatedAt(), NEWEST)
                            .map(ApiKey::name));
        }
        return accounts.findByOwner(user.id())
                .map(account -> listed(
                        "credentials", credentials.page(account.id(), NEWEST).map(Credential::name)))
                .orElse("");
    }

    private static String listed(String kind, Page<Name> names) {
        String shown = names.data().stream().map(Name::value).collect(joining(", "));
        return shown.isEmpty()
                ? ""
                : " " + Texts.of("mail.password_changed." + kind, names.nextCursor() == null ? shown : shown + ", …");
    }
}
