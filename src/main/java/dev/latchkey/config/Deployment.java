package dev.latchkey.config;

/** The settings with their blanks filled in: the embedded servers' addresses and the generated KEKs. */
public record Deployment(
        Settings settings, DatabaseUrl database, DatabaseAccess databaseAccess, RedisUrl redis, Keks keks) {}
