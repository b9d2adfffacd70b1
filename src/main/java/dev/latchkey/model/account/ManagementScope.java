package dev.latchkey.model.account;

import dev.latchkey.model.oauth.Scopes;

/** The scopes of account credentials. They are strings so that a route can name its own in an annotation. */
public final class ManagementScope {
    public static final String APPS_READ = "apps:read";
    public static final String APPS_WRITE = "apps:write";
    public static final String USERS_READ = "users:read";
    public static final String USERS_WRITE = "users:write";
    public static final String USERS_EXPORT = "users:export";
    public static final String USERS_IMPERSONATE = "users:impersonate";
    public static final String KEYS_READ = "keys:read";
    public static final String KEYS_WRITE = "keys:write";
    public static final String ORGANIZATIONS_READ = "organizations:read";
    public static final String ORGANIZATIONS_WRITE = "organizations:write";
    public static final String WEBHOOKS_READ = "webhooks:read";
    public static final String WEBHOOKS_WRITE = "webhooks:write";
    public static final String EVENTS_READ = "events:read";
    public static final String EVENTS_WRITE = "events:write";

    public static final Scopes ALL = Scopes.of(
            APPS_READ,
            APPS_WRITE,
            USERS_READ,
            USERS_WRITE,
            USERS_EXPORT,
            USERS_IMPERSONATE,
            KEYS_READ,
            KEYS_WRITE,
            ORGANIZATIONS_READ,
            ORGANIZATIONS_WRITE,
            WEBHOOKS_READ,
            WEBHOOKS_WRITE,
            EVENTS_READ,
            EVENTS_WRITE);

    private ManagementScope() {}
}
