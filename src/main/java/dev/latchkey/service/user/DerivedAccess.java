package dev.latchkey.service.user;

import static java.util.stream.Collectors.joining;

import dev.latchkey.model.account.Credential;
import dev.latchkey.model.apikey.ApiKey;
import dev.latchkey.model.event.Caller;
import dev.latchkey.model.event.EventType;
import dev.latchkey.model.list.Page;
import dev.latchkey.model.list.PageRequest;
import dev.latchkey.model.text.Name;
import dev.latchkey.model.text.Texts;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.AccountRepository;
import dev.latchkey.provider.database.ApiKeyRepository;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.CredentialRepository;
import dev.latchkey.provider.database.DeviceRepository;
import dev.latchkey.provider.database.FactorRepository;
import dev.latchkey.provider.database.InvitationRepository;
import dev.latchkey.provider.database.TombstoneRepository;
import dev.latchkey.service.event.EventLog;
import jakarta.inject.Singleton;
import java.time.Instant;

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
    private final BulkUserRepository imported;
    private final EventLog events;

    DerivedAccess(
            DeviceRepository devices,
            FactorRepository factors,
            InvitationRepository invitations,
            TombstoneRepository tombstones,
            AccountRepository accounts,
            CredentialRepository credentials,
            ApiKeyRepository apiKeys,
            BulkUserRepository imported,
            EventLog events) {
        this.devices = devices;
        this.factors = factors;
        this.invitations = invitations;
        this.tombstones = tombstones;
        this.accounts = accounts;
        this.credentials = credentials;
        this.apiKeys = apiKeys;
        this.imported = imported;
        this.events = events;
    }

    void follow(User before, User after, Caller caller) {
        if (after.credentialsVersion() != before.credentialsVersion()) {
            devices.distrustAll(after.appId(), after.id());
            factors.dropPendingTotp(after);
        }
        if (!after.email().equals(before.email())) {
            tombstones.addLeaving(before);
        }
        if (!after.details().hasRolesAndMetadataOf(before.details())) {
            imported.markEdited(after);
        }
        followStanding(before, after, caller);
    }

    /** Each use checks the member too, but what has stopped working must not come back with them. */
    private void followStanding(User before, User after, Caller caller) {
        boolean banChanged = after.details().banned() != before.details().banned();
        Instant now = after.updatedAt();
        if (banChanged
                || (before.barredAt(now).isPresent() && after.barredAt(now).isEmpty())) {
            invitations.deleteFrom(after);
        }
        if (banChanged) {
            apiKeys.deleteMadeBy(after.appId(), after.id(), null)
                    .forEach(key -> events.record(after.appId(), EventType.APIKEY_REVOKED, key.eventData(), caller));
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
