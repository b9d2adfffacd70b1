package dev.latchkey.service.transfer;

import static java.util.Objects.requireNonNull;

import dev.latchkey.model.factor.TotpSecret;
import dev.latchkey.model.id.AppId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.transfer.Import;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Newcomer;
import dev.latchkey.model.transfer.Tally;
import dev.latchkey.model.user.User;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.ImportRepository;
import dev.latchkey.provider.database.RealmRepository;
import dev.latchkey.provider.database.TombstoneRepository;
import dev.latchkey.provider.encryption.DataKey;
import dev.latchkey.provider.encryption.DataKeys;
import dev.latchkey.provider.encryption.SealedAs;
import dev.latchkey.provider.files.RawRow;
import dev.latchkey.service.session.Liveness;
import dev.latchkey.service.transfer.source.RowReader;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a batch of rows. It raises no event and sends no mail for any user. */
@Singleton
class BatchWriter {
    private final BulkUserRepository users;
    private final ImportRepository imports;
    private final RealmRepository realms;
    private final DataKeys dataKeys;
    private final Liveness liveness;
    private final Clock clock;
    private final TombstoneRepository tombstones;

    BatchWriter(
            BulkUserRepository users,
            ImportRepository imports,
            RealmRepository realms,
            DataKeys dataKeys,
            Liveness liveness,
            Clock clock,
            TombstoneRepository tombstones) {
        this.users = users;
        this.imports = imports;
        this.realms = realms;
        this.dataKeys = dataKeys;
        this.liveness = liveness;
        this.clock = clock;
        this.tombstones = tombstones;
    }

    record Written(long imported, long skipped, List<ImportNote> notes, List<Tally.Sample> samples) {}

    /** Call it in a transaction. If all rows are taken to be new and one is not, a unique index refuses the batch. */
    Written write(Import job, List<RowReader.Read> rows, boolean takenToBeNew) {
        users.prepareTransaction();
        List<Newcomer> newcomers = rows.stream()
                .map(RowReader.Read::newcomer)
                .filter(Objects::nonNull)
                .toList();
        Placement placement = placementOf(job, newcomers, takenToBeNew);
        List<ImportNote> notes = new ArrayList<>();
        List<Newcomer> imported = new ArrayList<>();
        long counted = 0;
        for (RowReader.Read row : rows) {
            Newcomer newcomer = row.newcomer();
            placement.dispute(row.droppedId());
            Placement.Verdict verdict =
                    newcomer == null ? new Placement.Verdict(false, List.of()) : placement.place(newcomer, row.part());
            // What a row would have lost says nothing if its user was there already.
            if (newcomer == null || verdict.imported() || newcomer.user() == null) {
                notes.addAll(row.notes());
            }
            notes.addAll(row.general());
            notes.addAll(verdict.notes());
            counted += isCounted(row) && verdict.imported() ? 1 : 0;
            if (newcomer != null && verdict.imported()) {
                imported.add(newcomer);
            }
        }
        if (!placement.marks.isEmpty()) {
            imports.rehearse(job, placement.marks);
        }
        if (job.dryRun()) {
            imports.rehearse(
                    job, imported.stream().flatMap(Placement::digestsOf).toList());
        } else {
            store(job.appId(), placement);
            realms.addMembers(job, placement.members);
        }
        return new Written(
                counted,
                rows.stream().filter(BatchWriter::isCounted).count() - counted,
                notes,
                imported.stream()
                        .flatMap(newcomer -> sampleOf(newcomer, placement))
                        .limit(Tally.PREVIEW)
                        .toList());
    }

    /** The identities and second factors of users that exist. */
    void attach(AppId app, List<Identity> identities, Map<UserId, Newcomer> factors) {
        users.insertIdentities(app, identities);
        if (factors.isEmpty()) {
            return;
        }
        Map<UserId, DataKey> keys = dataKeys.of(app, List.copyOf(factors.keySet()));
        users.insertFactors(
                app,
                factors.entrySet().stream()
                        .map(owned -> {
                            TotpSecret totp = owned.getValue().totp();
                            UserId user = owned.getKey();
                            return new BulkUserRepository.Movable(
                                    user,
                                    totp == null
                                            ? null
                                            : requireNonNull(keys.get(user))
                                                    .seal(Json.write(totp), SealedAs.TOTP_SECRET, user.value()),
                                    owned.getValue().emailFactor(),
                                    false);
                        })
                        .toList());
    }

    private Placement placementOf(Import job, List<Newcomer> newcomers, boolean takenToBeNew) {
        AppId app = job.appId();
        List<User> given =
                newcomers.stream().map(Newcomer::user).filter(Objects::nonNull).toList();
        List<BulkUserRepository.Known> known = takenToBeNew && !job.dryRun() && given.size() == newcomers.size()
                ? List.of()
                : users.lockMatching(
                        app,
                        given.stream().map(User::email).toList(),
                        newcomers.stream()
                                .map(Newcomer::externalId)
                                .filter(Objects::nonNull)
                                .toList(),
                        given.stream()
                                .map(user -> user.details().username())
                                .filter(Objects::nonNull)
                                .toList());
        List<UserId> knownIds = known.stream().map(one -> one.user().id()).toList();
        Set<UserId> withTotp = users.factorsOf(app, knownIds).stream()
                .filter(factors -> factors.totp() != null)
                .map(BulkUserRepository.Movable::user)
                .collect(Collectors.toCollection(HashSet::new));
        List<Digest> keys = Stream.concat(
                        newcomers.stream().filter(any -> job.dryRun()).flatMap(Placement::digestsOf),
                        newcomers.stream().filter(row -> row.user() == null).flatMap(Placement::marksOf))
                .toList();
        return new Placement(
                job.id(),
                known,
                users.findIdentities(
                        app,
                        newcomers.stream()
                                .flatMap(newcomer -> newcomer.identities().stream())
                                .toList()),
                knownIds.isEmpty() ? Map.of() : users.identityCounts(app, knownIds),
                withTotp,
                tombstones.among(app, given),
                keys.isEmpty() ? Set.of() : imports.rehearsed(job, keys),
                clock.instant());
    }

    private void store(AppId app, Placement placement) {
        users.insert(app, placement.created);
        users.update(app, List.copyOf(placement.completed.values()));
        if (!placement.completed.isEmpty()) {
            liveness.invalidateUsers(app);
        }
        attach(app, placement.identities, placement.factors);
    }

    private static boolean isCounted(RowReader.Read row) {
        return row.part() != RawRow.Part.ADDITION;
    }

    private static Stream<Tally.Sample> sampleOf(Newcomer newcomer, Placement placement) {
        return Stream.ofNullable(newcomer.user())
                .map(user -> new Tally.Sample(
                        newcomer.row(),
                        user.email(),
                        user.details().emailVerified(),
                        user.profile().fullName().orElse(null),
                        user.passwordHash() != null || placement.completed.containsKey(user.id()),
                        newcomer.totp() != null
                                || Stream.ofNullable(placement.factors.get(user.id()))
                                        .anyMatch(row -> row.totp() != null)));
    }
}
