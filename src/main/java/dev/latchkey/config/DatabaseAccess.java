package dev.latchkey.config;

import java.net.InetSocketAddress;
import java.util.Map;

/**
 * What the start found out about the database.
 *
 * @param address where the server that takes writes answered
 * @param pooled whether each transaction may get another session, so that none keeps a setting or a prepared statement
 * @param settings the run-time parameters that every statement needs, the search path among them
 * @param connectionLimit the most that the server allows this user
 */
public record DatabaseAccess(
        InetSocketAddress address, boolean pooled, Map<String, String> settings, int connectionLimit) {}
