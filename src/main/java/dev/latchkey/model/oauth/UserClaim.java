package dev.latchkey.model.oauth;

import dev.latchkey.model.text.WireName;

/** The claims about a user, each with the scope that releases it (OpenID Connect Core section 5.4). */
public enum UserClaim implements WireName {
    NAME("profile"),
    GIVEN_NAME("profile"),
    FAMILY_NAME("profile"),
    MIDDLE_NAME("profile"),
    NICKNAME("profile"),
    PREFERRED_USERNAME("profile"),
    PROFILE("profile"),
    PICTURE("profile"),
    WEBSITE("profile"),
    GENDER("profile"),
    BIRTHDATE("profile"),
    ZONEINFO("profile"),
    LOCALE("profile"),
    UPDATED_AT("profile"),
    EMAIL("email"),
    EMAIL_VERIFIED("email"),
    ADDRESS("address"),
    PHONE_NUMBER("phone"),
    PHONE_NUMBER_VERIFIED("phone"),
    ROLES(Scopes.ROLES),
    GROUPS(Scopes.GROUPS);

    private final String scope;

    UserClaim(String scope) {
        this.scope = scope;
    }

    public String scope() {
        return scope;
    }
}
