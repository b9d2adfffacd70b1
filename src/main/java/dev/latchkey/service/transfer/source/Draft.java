package dev.latchkey.service.transfer.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.latchkey.model.account.AccountQuota;
import dev.latchkey.model.account.QuotaLimit;
import dev.latchkey.model.factor.TotpSecret;
import dev.latchkey.model.json.Json;
import dev.latchkey.model.secret.Password;
import dev.latchkey.model.secret.PasswordHash;
import dev.latchkey.model.social.ExternalIdentity;
import dev.latchkey.model.social.ProviderName;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.TypedText;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.transfer.ImportNote;
import dev.latchkey.model.transfer.ImportOptions;
import dev.latchkey.model.transfer.Realm;
import dev.latchkey.model.user.Duties;
import dev.latchkey.model.user.Email;
import dev.latchkey.model.user.ExternalId;
import dev.latchkey.model.user.Role;
import dev.latchkey.provider.passwords.ForeignHash;
import dev.latchkey.provider.passwords.HashFormats;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A user that is being put together from a row. What a vendor's reader has set, the common one leaves alone. */
final class Draft {
    final long row;
    final Fields fields;
    final ImportOptions options;
    final Dates dates;
    private final QuotaLimit hashCost;
    final List<ImportNote> notes = new ArrayList<>();
    /** Warnings that hold for many rows, and are given at the first. */
    final List<String> general = new ArrayList<>();

    final ObjectNode profile = Json.MAPPER.createObjectNode();
    final ObjectNode publicMetadata = Json.MAPPER.createObjectNode();
    final ObjectNode privateMetadata = Json.MAPPER.createObjectNode();
    final List<ExternalIdentity> identities = new ArrayList<>();
    final List<Role> roles = new ArrayList<>();
    final List<Duties.RequiredAction> requiredActions = new ArrayList<>();

    @Nullable ExternalId externalId;

    @Nullable Email email;

    @Nullable Boolean verified;

    @Nullable PasswordHash hash;

    @Nullable Password plainPassword;

    @Nullable TotpSecret totp;

    Realm.@Nullable Member member;

    boolean banned;
    boolean emailFactor;
    /** Whether the user had a second factor that cannot be moved. */
    boolean lostFactor;

    boolean bare;
    /** Whether it only adds a way in to a user of another row. */
    boolean supplement;
    /** Whether it is no person's account, or no longer one. */
    boolean leftOut;

    private static final Map<String, String> PROVIDERS =
            Map.of("google-oauth2", "google", "windowslive", "microsoft", "azure", "microsoft", "waad", "microsoft");
    /** Ways to sign in that are listed among identities without being another provider. */
    private static final Set<String> NOT_PROVIDERS = Set.of("auth0", "email", "password", "phone", "sms", "anonymous");

    /** The columns that are surely meant to be kept, so that a row waits for the option date_order. */
    private static final Set<String> ESSENTIAL_DATES = Set.of(
            "createdat",
            "createdtimestamp",
            "created",
            "datejoined",
            "signupdate",
            "lastsigninat",
            "lastsignedinat",
            "lastlogin",
            "lastloginat",
            "birthdate",
            "dateofbirth",
            "birthday");

    Draft(long row, Fields fields, ImportOptions options, QuotaLimit hashCost, Instant now) {
        this.hashCost = hashCost;
        this.row = row;
        this.fields = fields;
        this.options = options;
        this.dates = new Dates(options.dateOrder(), now);
    }

    void warn(String sentence) {
        notes.add(ImportNote.warning(row, sentence));
    }

    void warnOnce(String sentence) {
        general.add(sentence);
    }

    /** The field is given by its plain name. */
    void banIf(boolean barred, String field) {
        banned |= barred;
        if (barred && !fields.isExact()) {
            warnOnce("The field " + fields.nameOf(field)
                    + " bans this user, and any later one for whom it says the same.");
        }
    }

    void loseFactor(String which) {
        lostFactor = true;
        warn(which + " cannot be moved. A user who has no other second factor is asked to set one up.");
    }

    void leaveOut(String why) {
        leftOut = true;
        warn(why);
    }

    /** A hash that cannot be used costs the user their password, and not their account. */
    void password(Supplier<@Nullable ForeignHash> read) {
        try {
            ForeignHash found = read.get();
            hash = found == null ? hash : HashFormats.toStore(withinQuota(found));
        } catch (InvalidValue invalid) {
            notes.add(
                    ImportNote.error(row, "The password hash " + invalid.reason() + ", so the user has no password."));
        }
    }

    private ForeignHash withinQuota(ForeignHash found) {
        AccountQuota quota = AccountQuota.IMPORTED_HASH_COST;
        long cost = Math.round(found.cost());
        if (!hashCost.allows(cost)) {
            throw new InvalidValue("would take about " + quota.amount(cost)
                    + " to check, which exceeds the Account's quota of " + quota.amount(hashCost.most()) + " ("
                    + quota.wireName() + ", which the operator of this server can raise)");
        }
        return found;
    }

    /** For a value that a user can do without. */
    <T> @Nullable T optional(Function<String, ? extends @Nullable T> type, String... names) {
        try {
            return fields.take(type, names);
        } catch (InvalidValue invalid) {
            if (invalid.reason().contains("damaged")) {
                throw invalid;
            }
            warn(invalid.field() + " " + invalid.reason() + ", so it was left out.");
            return null;
        }
    }

    /** The first of these fields that has a date which can be read. */
    <T> @Nullable T date(Function<String, ? extends @Nullable T> type, String... names) {
        for (String name : names) {
            try {
                T date = fields.has(name) ? optional(type, name) : null;
                if (date != null) {
                    return date;
                }
            } catch (Dates.Ambiguous ambiguous) {
                if (ESSENTIAL_DATES.contains(name)) {
                    throw ambiguous;
                }
                warn(fields.nameOf(name) + " was left out. " + ambiguous.getMessage());
            }
        }
        return null;
    }

    /** For a source that has names of its own for the providers. */
    void vendorIdentity(String provider, String subject, String address) {
        String name = TypedText.fold(provider).replaceFirst("^oauth_|^oidc\\.|\\.com$", "");
        if (!NOT_PROVIDERS.contains(name)) {
            identity(PROVIDERS.getOrDefault(name, name), subject, address);
        }
    }

    void identity(String provider, String subject, String address) {
        if (!subject.matches("[ -~]{1,2300}") || subject.matches("[0-9][.,][0-9]+E\\+[0-9]+")) {
            throw new InvalidValue("The id at " + provider, "is missing, or was rounded by a spreadsheet");
        }
        ExternalIdentity identity = new ExternalIdentity(
                new ProviderName(TypedText.fold(provider).replaceAll("[^a-z0-9_-]", "-")),
                subject,
                InvalidValue.ifValid(() -> new Email(address)).orElse(null));
        if (identities.stream()
                .noneMatch(known -> known.provider().equals(identity.provider())
                        && known.subject().equals(subject))) {
            identities.add(identity);
        }
    }

    /** A second factor that cannot be read refuses the row, since the account would be the weaker without it. */
    void totp(String base32, String algorithm, int digits, int period) {
        String key = base32.replaceAll("[\\s=-]", "").toUpperCase(Locale.ROOT);
        Optional<TotpSecret.Hash> digest =
                WireName.find(TotpSecret.Hash.class, TypedText.fold(algorithm).replaceAll("hmac|-", ""));
        if (!key.matches("[A-Z2-7]{16,256}")
                || digest.isEmpty()
                || digits < 6
                || digits > 8
                || period < 10
                || period > 300) {
            throw new InvalidValue("The TOTP secret", "must be 16 or more characters of Base32, for 6 to 8 digits");
        }
        if (totp != null) {
            warn("The user has several authenticator apps, and only the first was imported.");
        } else {
            totp = new TotpSecret(key, digest.get(), digits, period);
        }
    }

    /** Base32, or the otpauth URI that a QR code holds. */
    void totp(String text) {
        if (!text.startsWith("otpauth://totp/")) {
            totp(text, "sha1", 6, 30);
            return;
        }
        BinaryOperator<String> part = (name, usual) -> Pattern.compile("[?&]" + name + "=(\\w{1,256})")
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .findFirst()
                .orElse(usual);
        totp(
                part.apply("secret", ""),
                part.apply("algorithm", "sha1"),
                TextNode.valueOf(part.apply("digits", "6")).asInt(),
                TextNode.valueOf(part.apply("period", "30")).asInt());
    }

    static void merge(ObjectNode metadata, JsonNode more) {
        if (more instanceof ObjectNode object) {
            metadata.setAll(object);
        } else if (!more.isMissingNode() && !more.isNull()) {
            throw new InvalidValue("Metadata", "must be a JSON object");
        }
    }
}
