package dev.latchkey.service.transfer;

import dev.latchkey.model.id.ImportId;
import dev.latchkey.model.id.UserId;
import dev.latchkey.model.secret.Digest;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.Identity;
import dev.latchkey.model.text.TextValue;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.Newcomer;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.User;
import dev.latchkey.model.user.Username;
import dev.latchkey.provider.database.BulkUserRepository;
import dev.latchkey.provider.database.RealmRepository;
import dev.latchkey.provider.files.RawRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides, for one batch of rows, who is new, who is there already, and whom a row adds to. It never overwrites anything. */
final class Placement {
    final List<BulkUserRepository.Known> created = new ArrayList<>();
    final Map<UserId, BulkUserRepository.Known> completed = new LinkedHashMap<>();
    final List<Identity> identities = new ArrayList<>();
    final Map<UserId, Newcomer> factors = new LinkedHashMap<>();

    final List<RealmRepository.Waiting> members = new ArrayList<>();
    /** What later batches need to know of the ids in this one. */
    final Set<Digest> marks = new HashSet<>();

    private final ImportId job;
    private final Map<TextValue, BulkUserRepository.Known> known = new HashMap<>();
    private final Map<String, UserId> linked = new HashMap<>();
    private final Map<UserId, Integer> identityCounts;
    private final Set<UserId> met = new HashSet<>();
    private final Set<UserId> withTotp;
    /** The rows' users who were here once. */
    private final Set<UserId> returning;

    private final Set<Digest> rehearsed;
    private final Instant now;

    /** Whether the row added anything, and what there is to say about it. */
    record Verdict(boolean imported, List<ImportNote> notes) {}

    Placement(
            ImportId job,
            List<BulkUserRepository.Known> users,
            List<Identity> links,
            Map<UserId, Integer> identityCounts,
            Set<UserId> withTotp,
            Set<UserId> returning,
            Set<Digest> rehearsed,
            Instant now) {
        this.job = job;
        this.identityCounts = new HashMap<>(identityCounts);
        this.withTotp = withTotp;
        this.returning = returning;
        this.rehearsed = rehearsed;
        this.now = now;
        users.forEach(this::remember);
        links.forEach(link -> linked.put(keyOf(link.external()), link.userId()));
    }

    /** What a dry run remembers of a row in place of writing it. */
    static Stream<Digest> digestsOf(Newcomer newcomer) {
        Stream<TextValue> keys =
                newcomer.user() == null ? Stream.ofNullable(newcomer.externalId()) : keysOf(newcomer.user());
        return Stream.concat(
                keys.map(Placement::digestOf), newcomer.identities().stream().map(link -> Digest.of(keyOf(link))));
    }

    /** The marks that decide whether a row may add to the user whom it names. */
    static Stream<Digest> marksOf(Newcomer row) {
        return Stream.ofNullable(row.externalId()).flatMap(id -> Stream.of(confirmationOf(id), disputeOf(id)));
    }

    /** For a row of a dump's users that did not become the user with its id. Whose the additions to that id are is then unknown. */
    void dispute(@Nullable ExternalId id) {
        if (id != null) {
            marks.add(disputeOf(id));
        }
    }

    Verdict place(Newcomer row, RawRow.Part part) {
        User user = row.user();
        BulkUserRepository.Known sameId = row.externalId() == null ? null : known.get(row.externalId());
        if (user == null) {
            return supplement(row, part, sameId);
        }
        ExternalId dumpId = part == RawRow.Part.USER ? row.externalId() : null;
        BulkUserRepository.Known match = sameId != null ? sameId : known.get(user.email());
        boolean repeats = match == null
                ? isRehearsed(user.email()) || isRehearsed(row.externalId())
                : job.equals(match.importId()) || !met.add(match.user().id());
        if (repeats) {
            dispute(dumpId);
            return refused(
                    row,
                    "An earlier row has the same address or id as "
                            + user.email().value() + ".");
        }
        if (match == null) {
            return create(row, user);
        }
        if (!UserMerge.isSamePerson(match.user(), user) || match.importId() == null) {
            dispute(dumpId);
            return clash(match.user(), user, row);
        }
        if (dumpId != null) {
            marks.add(sameId == null ? disputeOf(dumpId) : confirmationOf(dumpId));
        }
        return addTo(match, row);
    }

    /** The id in a dump's other tables means a user of that dump, and never a stranger who came with the same id. */
    private Verdict supplement(Newcomer row, RawRow.Part part, BulkUserRepository.@Nullable Known sameId) {
        ExternalId id = row.externalId();
        if (id == null || (sameId == null && !isRehearsed(id))) {
            return refused(row, "No user has this row's user_id. Import the users first.");
        }
        if (sameId != null
                && part == RawRow.Part.ADDITION
                && !job.equals(sameId.importId())
                && !isMarked(confirmationOf(id))) {
            return refused(row, "The user of this row's user_id was not imported.");
        }
        if (isMarked(disputeOf(id))) {
            return refused(row, "Two users in the file have this row's user_id.");
        }
        return sameId == null ? new Verdict(true, List.of()) : addTo(sameId, row);
    }

    private boolean isMarked(Digest mark) {
        return marks.contains(mark) || rehearsed.contains(mark);
    }

    /** For a user from an earlier import, once this file has shown to mean them by their id too. */
    private static Digest confirmationOf(ExternalId id) {
        return Digest.of("confirmed " + id.value());
    }

    private static Digest disputeOf(ExternalId id) {
        return Digest.of("disputed " + id.value());
    }

    private static Verdict clash(User user, User given, Newcomer row) {
        if (user.email().equals(given.email())) {
            return new Verdict(
                    false,
                    List.of(ImportNote.warning(
                            row.row(), given.email().value() + " has an account already, which stays as it is.")));
        }
        String cause = "The id of " + given.email().value() + " is that of "
                + user.email().value() + ".";
        return user.credentialsVersion() == 0
                ? refused(row, cause)
                : new Verdict(false, List.of(ImportNote.warning(row.row(), cause + " They may have changed it here.")));
    }

    private Verdict create(Newcomer row, User user) {
        List<ImportNote> notes = new ArrayList<>();
        BulkUserRepository.Known made = new BulkUserRepository.Known(
                user.with(user.details().withUsername(freeUsername(row, user, notes)), user.profile(), now),
                job,
                row.bare());
        if (returning.contains(user.id())) {
            notes.add(
                    ImportNote.warning(
                            row.row(),
                            user.email().value()
                                    + " has the address or id of a user who was deleted here or changed their address, and is imported anew."));
        }
        created.add(made);
        remember(made);
        Optional.ofNullable(row.member())
                .ifPresent(member -> members.add(new RealmRepository.Waiting(user.id(), member)));
        link(user, row, notes);
        if (row.totp() != null || row.emailFactor()) {
            factors.put(user.id(), row);
        }
        return new Verdict(true, notes);
    }

    /** A vendor may spread a user over several files. Once the user has changed a way in, no file brings the old ones back. */
    private Verdict addTo(BulkUserRepository.Known match, Newcomer row) {
        List<ImportNote> notes = new ArrayList<>();
        User before = match.user();
        User given = row.user();
        boolean isOpen = match.importId() != null && before.credentialsVersion() == 0;
        if (!isOpen) {
            notes.add(ImportNote.warning(
                    row.row(),
                    before.email().value() + " has set up their ways in here, so those of the row were left out."));
        }
        boolean changed = isOpen && addWaysIn(before, row, notes);
        PasswordHash hash = isOpen && before.passwordHash() == null ? row.passwordHash() : before.passwordHash();
        User base = given == null ? before : filled(match, row, given, notes);
        boolean fillsProfile = given != null && match.bare() && !row.bare();
        if (fillsProfile || !Objects.equals(hash, before.passwordHash())) {
            BulkUserRepository.Known after = new BulkUserRepository.Known(
                    new User(
                            base.id(),
                            base.appId(),
                            base.details(),
                            base.profile(),
                            base.duties(),
                            hash,
                            base.credentialsVersion(),
                            base.createdAt(),
                            now,
                            base.lastSignInAt()),
                    match.importId(),
                    match.bare() && !fillsProfile);
            completed.put(before.id(), after);
            remember(after);
            changed = true;
        }
        return new Verdict(changed, notes);
    }

    /** Only a user from a file of hashes alone still lacks a profile. */
    private User filled(BulkUserRepository.Known match, Newcomer row, User given, List<ImportNote> notes) {
        User before = match.user();
        if (match.bare() && !row.bare()) {
            return UserMerge.withProfile(before, given, freeUsername(row, given, notes));
        }
        if (given.details().banned() && !before.details().banned()) {
            notes.add(ImportNote.warning(
                    row.row(), before.email().value() + " is banned in the file but not here, and stays so."));
        }
        return before;
    }

    private boolean addWaysIn(User user, Newcomer row, List<ImportNote> notes) {
        boolean addsTotp = row.totp() != null && withTotp.add(user.id());
        if (addsTotp) {
            factors.put(user.id(), row);
        }
        return link(user, row, notes) || addsTotp;
    }

    private @Nullable Username freeUsername(Newcomer row, User user, List<ImportNote> notes) {
        Username username = user.details().username();
        BulkUserRepository.Known holder = username == null ? null : known.get(username);
        if (username == null
                || (holder == null
                        ? !isRehearsed(username)
                        : holder.user().email().equals(user.email()))) {
            return username;
        }
        notes.add(ImportNote.error(
                row.row(), "The username " + username.value() + " is taken, so the user signs in by address alone."));
        return null;
    }

    private boolean link(User user, Newcomer row, List<ImportNote> notes) {
        int before = identities.size();
        for (ExternalIdentity external : row.identities()) {
            if (!linked.containsKey(keyOf(external))
                    && identityCounts.getOrDefault(user.id(), 0) >= Identity.MAX_PER_USER) {
                notes.add(ImportNote.error(
                        row.row(),
                        "A user may have " + Identity.MAX_PER_USER + " identities. The others were left out."));
                break;
            }
            UserId holder = linked.putIfAbsent(keyOf(external), user.id());
            if (holder == null && !rehearsed.contains(Digest.of(keyOf(external)))) {
                identities.add(Identity.of(user, external, now));
                identityCounts.merge(user.id(), 1, Integer::sum);
            } else if (!user.id().equals(holder)) {
                notes.add(ImportNote.error(
                        row.row(),
                        "The identity at " + external.provider().value() + " is another user's, and was left out."));
            }
        }
        return identities.size() > before;
    }

    private void remember(BulkUserRepository.Known user) {
        keysOf(user.user()).forEach(key -> known.put(key, user));
    }

    private boolean isRehearsed(@Nullable TextValue key) {
        return key != null && !rehearsed.isEmpty() && rehearsed.contains(digestOf(key));
    }

    private static Stream<TextValue> keysOf(User user) {
        return Stream.<@Nullable TextValue>of(
                        user.email(),
                        user.details().externalId(),
                        user.details().username())
                .filter(Objects::nonNull);
    }

    private static Digest digestOf(TextValue key) {
        return Digest.of(key.getClass().getSimpleName() + " " + key.value());
    }

    private static String keyOf(ExternalIdentity identity) {
        return identity.provider().value() + " " + identity.subject();
    }

    private static Verdict refused(Newcomer row, String cause) {
        return new Verdict(false, List.of(ImportNote.error(row.row(), cause + " The row was not imported.")));
    }
}
