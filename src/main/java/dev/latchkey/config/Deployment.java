package dev.latchkey.config;

/** The settings with their blanks filled in: the embedded servers' addresses and the generated KEKs. */
public record Deployment(Settings settings, DatabaseUrl database, RedisUrl redis, Keks keks) {}
