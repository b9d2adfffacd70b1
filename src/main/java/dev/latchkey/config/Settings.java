package dev.latchkey.config;

import dev.latchkey.model.app.SignUpMode;
import dev.latchkey.model.net.IpRanges;
import dev.latchkey.model.text.InvalidValue;
import dev.latchkey.model.text.WireName;
import dev.latchkey.model.token.KekPurpose;
import dev.latchkey.model.user.Email;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that an operator can set, checked. docs/configuration.md and .env.example describe each setting. */
public record Settings(
        String host,
        int port,
        PublicUrl publicUrl,
        Path dataDir,
        @Nullable DatabaseUrl databaseUrl,
        @Nullable Integer databasePoolSize,
        @Nullable RedisUrl redisUrl,
        NodeSettings node,
        int eventRetentionDays,
        MailSettings mail,
        SocialSettings social,
        Map<KekPurpose, Kek> keks,
        List<Kek> oldKeks,
        HashCost passwordHash,
        double rateLimitScale,
        QuotaDefaults quotas,
        IpRanges trustedProxies,
        OutboundSettings outbound,
        SignUpMode platformSignUp,
        @Nullable Email bootstrapEmail,
        LogFormat logFormat,
        LogLevel logLevel) {

    public enum LogFormat implements WireName {
        TEXT,
        JSON
    }

    public enum LogLevel implements WireName {
        DEBUG,
        INFO,
        WARN,
        ERROR
    }

    public static Settings from(Environment env) {
        return from(env, NodeSettings.from(env));
    }

    public static Settings from(Environment env, NodeSettings node) {
        int port = env.get("PORT", Environment::port).orElse(8080);
        PublicUrl publicUrl = env.get("PUBLIC_URL", PublicUrl::new)
                .orElseGet(() -> new PublicUrl((node.tls() == null ? "http" : "https") + "://localhost:" + port));
        DatabaseUrl databaseUrl = env.get(
                        "DATABASE_URL",
                        text -> DatabaseUrl.parse(text, env::path, reason -> env.warn("DATABASE_URL", reason)))
                .orElse(null);
        return new Settings(
                env.get("HOST", text -> text).orElse("127.0.0.1"),
                port,
                publicUrl,
                env.get("DATA_DIR", env::path).orElseGet(() -> env.path("data")),
                databaseUrl,
                env.get("DATABASE_POOL_SIZE", text -> Environment.wholeNumber(text, 3, 1000))
                        .orElse(null),
                env.get("REDIS_URL", text -> RedisUrl.parse(text, env::path, reason -> env.warn("REDIS_URL", reason)))
                        .orElse(null),
                node,
                env.get("EVENT_RETENTION_DAYS", text -> Environment.wholeNumber(text, 0, 36_500))
                        .orElse(365),
                MailSettings.from(env, publicUrl),
                SocialSettings.from(env),
                keks(env, databaseUrl != null),
                env.get("KEK_OLD", Kek::list).orElse(List.of()),
                env.get("PASSWORD_HASH", HashCost::parse).orElse(HashCost.DEFAULT),
                env.get("RATE_LIMIT_SCALE", Settings::scale).orElse(1.0),
                env.get("QUOTAS", QuotaDefaults::parse).orElse(QuotaDefaults.SHIPPED),
                env.get("TRUSTED_PROXIES", IpRanges::parse).orElse(IpRanges.NONE),
                OutboundSettings.from(env),
                env.get("PLATFORM_SIGN_UP", text -> Environment.oneOf(text, SignUpMode.OPEN, SignUpMode.CLOSED))
                        .orElse(SignUpMode.OPEN),
                env.get("BOOTSTRAP_EMAIL", Email::new).orElse(null),
                env.get("LOG_FORMAT", text -> Environment.oneOf(text, LogFormat.values()))
                        .orElse(Boolean.getBoolean("latchkey.terminal") ? LogFormat.TEXT : LogFormat.JSON),
                env.get("LOG_LEVEL", text -> Environment.oneOf(text, LogLevel.values()))
                        .orElse(LogLevel.INFO));
    }

    private static Map<KekPurpose, Kek> keks(Environment env, boolean required) {
        Map<KekPurpose, Kek> keks = new EnumMap<>(KekPurpose.class);
        for (KekPurpose purpose : KekPurpose.values()) {
            env.get(Kek.settingName(purpose), Kek::new).ifPresent(kek -> keks.put(purpose, kek));
            if (required && !keks.containsKey(purpose)) {
                throw new StartFailure(Environment.PREFIX + Kek.settingName(purpose)
                        + " is required when LATCHKEY_DATABASE_URL is set, and `./latchkey kek generate` prints one.");
            }
        }
        return keks;
    }

    private static double scale(String text) {
        if (!text.matches("[0-9]{1,9}(\\.[0-9]{1,9})?") || Double.parseDouble(text) == 0) {
            throw new InvalidValue("must be a number above 0, such as 10 or 0.5, not '" + text + "'");
        }
        return Double.parseDouble(text);
    }
}
