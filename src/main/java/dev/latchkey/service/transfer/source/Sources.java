package dev.latchkey.service.transfer.source;

import dev.latchkey.model.transfer.ImportSource;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells whose file a row is from, by what only that vendor writes. Names that frameworks use too prove nothing alone. */
final class Sources {
    private static final Pattern UUID = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Pattern AUTH0_ID = Pattern.compile("'?[a-z][\\w-]*\\|.+");

    private Sources() {}

    static ImportSource of(Fields fields) {
        if (fields.isExact()) {
            return ImportSource.LATCHKEY;
        }
        if (fields.has("passwordhasher", "verifiedemailaddresses", "primaryemailaddressid")) {
            return ImportSource.CLERK;
        }
        if (fields.has("localid") && !fields.peek("passwordhash").asText().contains("$")) {
            return ImportSource.FIREBASE;
        }
        if (isKeycloak(fields)) {
            return ImportSource.KEYCLOAK;
        }
        return isSupabase(fields) ? ImportSource.SUPABASE : isAuth0(fields) ? ImportSource.AUTH0 : ImportSource.CSV;
    }

    private static boolean isKeycloak(Fields fields) {
        return fields.has("realmroles", "clientroles", "federatedidentities", "serviceaccountclientid")
                || (fields.has("username") && fields.has("createdtimestamp") && fields.has("enabled"))
                || (fields.peek("credentials").isArray()
                        && fields.peek("credentials").valueStream().allMatch(credential -> credential.has("type")));
    }

    /** Devise has encrypted_password and confirmed_at too. */
    private static boolean isSupabase(Fields fields) {
        if (fields.isAddition()) {
            return fields.has("factortype", "identitydata") || (fields.has("provider") && fields.has("providerid"));
        }
        if (fields.has("rawusermetadata", "rawappmetadata", "isssouser")
                || Stream.of("aud", "role")
                        .anyMatch(name -> fields.peek(name).asText().equals("authenticated"))) {
            return true;
        }
        return !fields.has("resetpasswordtoken", "remembercreatedat", "signincount", "unconfirmedemail")
                && hasSupabaseColumns(fields);
    }

    private static boolean hasSupabaseColumns(Fields fields) {
        boolean hasUuid = UUID.matcher(fields.peek("id").asText()).matches();
        if (fields.has("emailconfirmedat", "phoneconfirmedat", "banneduntil", "instanceid")) {
            return hasUuid || fields.has("encryptedpassword");
        }
        return (hasUuid || !fields.has("id"))
                && fields.has("encryptedpassword")
                && fields.has("confirmedat")
                && fields.has("phone")
                && !fields.has("role");
    }

    private static boolean isAuth0(Fields fields) {
        if (fields.peek("id").has("$oid")) {
            // Any MongoDB has such ids. Auth0 alone mixes these two spellings.
            return fields.has("connection", "passwordsetdate", "tmpisunique", "altid", "identifiers")
                    || (fields.nameOf("passwordhash").equals("passwordHash")
                            && fields.nameOf("emailverified").equals("email_verified"));
        }
        return Stream.of("userid", "id")
                        .anyMatch(name ->
                                AUTH0_ID.matcher(fields.peek(name).asText()).matches())
                || fields.isQuotedByAuth0()
                || fields.has("custompasswordhash", "mfafactors", "appmetadata", "usermetadata")
                || fields.peek("identities").toString().contains("user_id");
    }
}
