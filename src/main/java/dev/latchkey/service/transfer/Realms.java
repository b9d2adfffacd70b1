package dev.latchkey.service.transfer;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.id.UserId;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.UserDetails;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.RealmRepository;
import dev.latchkey.provider.database.Transactions;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.transfer.source.KeycloakRoles;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Brings a Keycloak realm's roles and its users together, in whichever order their files come. */
@Singleton
class Realms {
    /** The heap holds so many users with all the metadata that they may have. */
    private static final int BATCH = 250;

    private final RealmRepository realms;
    private final BulkUserRepository users;
    private final Liveness liveness;
    private final Transactions transactions;
    private final Clock clock;

    Realms(
            RealmRepository realms,
            BulkUserRepository users,
            Liveness liveness,
            Transactions transactions,
            Clock clock) {
        this.realms = realms;
        this.users = users;
        this.liveness = liveness;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** The file's own realm if it describes it, and otherwise what an earlier file said. */
    Realm complete(Import job, Realm given) {
        if (!given.isDescribed()) {
            return realms.find(job, given.name()).orElse(given);
        }
        realms.insert(job, given);
        return given;
    }

    /** Gives some of the users of earlier files their inherited roles. Returns how many, and 0 once none are left. */
    int grantToSome(Import job, Realm realm, Consumer<String> warn) {
        return transactions.get(() -> {
            users.prepareTransaction();
            List<RealmRepository.Waiting> waiting = realms.takeMembers(job.appId(), realm.name(), BATCH);
            Map<UserId, Realm.Grants> grants = waiting.stream()
                    .collect(Collectors.toMap(
                            RealmRepository.Waiting::user, one -> one.member().grants()));
            users.update(
                    job.appId(),
                    users.lockAll(job.appId(), List.copyOf(grants.keySet())).stream()
                            .map(known -> granted(
                                    known,
                                    requireNonNull(grants.get(known.user().id())),
                                    realm,
                                    warn))
                            .toList());
            if (!waiting.isEmpty()) {
                liveness.invalidateUsers(job.appId());
            }
            return waiting.size();
        });
    }

    private BulkUserRepository.Known granted(
            BulkUserRepository.Known known, Realm.Grants direct, Realm realm, Consumer<String> warn) {
        User user = known.user();
        UserDetails details = KeycloakRoles.completed(
                user.details(),
                direct,
                realm,
                sentence -> warn.accept(user.email().value() + ": " + sentence));
        return new BulkUserRepository.Known(
                user.with(details, user.profile(), clock.instant()), known.importId(), known.bare());
    }
}
