/**
 * The one way in which tenants share what is scarce: threads, connections, hashing, outbound calls and background work.
 * Each such thing has its {@code Turns}, which it hands out only to a named {@code Owner}.
 */
package dev.latchkey.model.turns;
